/** Writes of records, in every language, and of what hangs on them. */
import { expect } from 'vitest'
import { HOLDERS, ITEMS, LASTING, ORDERS, ownedItem, SHELVES, USERS } from '../app.ts'
import { valuesIn } from '../model.ts'

const REFUSALS = ['NOT_FOUND', 'CONFLICT', 'VALIDATION_ERROR']
const ANY_ITEM = [...ITEMS, ...LASTING, ...USERS.map(ownedItem)]

/** One or two fields that have no merge rule. */
function someFields({ device: { app }, model, chance }) {
  const fields = [
    () => ({ title: model.value() }),
    () => ({ [`field${chance.below(2)}`]: model.value() }),
    () => ({ nested: { inner: model.value() } }),
    () => ({ group: chance.below(3) }),
    () => ({ code: `code-${chance.below(3)}` }),
    () => ({ [app.price]: model.price() * app.priceScale }),
    () => ({ [app.price]: model.price() * app.priceScale }),
    () => ({ secret: model.value('secret') }),
    () => (app.hidden.includes('pin') ? { pin: model.value('pin'), sku: `sku-${chance.below(2)}` } : { group: 1 }),
  ]
  return { ...chance.pick(fields)(), ...chance.pick(fields)() }
}

/** One of these records, unless it is in the archive. */
const present = async ({ device, chance }, ids) =>
  chance.pick(
    (await device.contents()).records.filter(({ __id, __label }) => ids.includes(__id) && __label !== 'archive'),
  )

const fieldsOf = (record) => Object.fromEntries(Object.entries(record).filter(([name]) => !name.startsWith('__')))

/** A step that changes some fields of an item, one way or another, and must leave the others as they are. */
export const changing = (weight, change) => ({
  weight,
  async run(step) {
    const item = await present(step, ANY_ITEM)
    if (!item) return
    const data = someFields(step)
    const done = await step.device.write(() => change(step.device, item, data).then(() => true), ['CONFLICT'])
    if (done) expect(fieldsOf(await step.device.record(item.__id))).toEqual({ ...fieldsOf(item), ...data })
  },
})

export const recordSteps = {
  create: {
    weight: 8,
    run(step) {
      const { device, chance } = step
      const user = chance.is(0.25) ? chance.pick(USERS) : undefined
      const options = user ? { id: ownedItem(user), ownerId: user } : { id: chance.pick(ITEMS) }
      const data = { ...someFields(step), ...(device.app.marks && { isMarked: true }) }
      return device.write(() => device.items.create(data, options), REFUSALS)
    },
  },

  update: changing(7, ({ items }, { __id }, data) => items.update(__id, data)),
  set: changing(1, ({ items }, item, data) => items.set(item.__id, { ...item, ...data })),
  patch: changing(2, ({ items }, { __id }, data) => items.patch(__id, { $set: data })),
  upsert: changing(1, ({ items }, { __id }, data) => items.upsert(data, { id: __id })),
  'update in SQL': changing(2, ({ all }, { __id }, data) => {
    const assignments = Object.keys(data).map((name) => `"${name}" = ?`)
    return all.sql(`UPDATE items SET ${assignments.join(', ')} WHERE __id = ?`, [...Object.values(data), __id])
  }),
  'update in a transaction': changing(2, ({ all }, { __id }, data) =>
    all.transaction(async (tx) => {
      for (const [name, value] of Object.entries(data)) await tx.collection('items').update(__id, { [name]: value })
    }),
  ),

  /** With so little memory, even one record goes to the disk as a part of its own. */
  'import in parts': changing(1, async (device, { __id }, data) => {
    await device.close()
    await device.open({ memoryLimit: 1 })
    try {
      const options = { mergeStrategy: 'append', nested: 'keep' }
      await device.all.records.importJson({ label: 'items', data: [{ __id, ...data }], options })
    } finally {
      await device.close()
      await device.open()
    }
  }),

  'remove a field': {
    weight: 2,
    async run(step) {
      const item = await present(step, ANY_ITEM)
      const $unset = [step.chance.pick(['title', 'field0', 'code', step.device.app.price])]
      if (item) await step.device.write(() => step.device.items.patch(item.__id, { $unset }))
    },
  },

  'roll back': {
    weight: 1,
    async run(step) {
      const item = await present(step, ANY_ITEM)
      const work = async (tx) => {
        await tx.collection('items').update(item.__id, someFields(step))
        await tx.records.update({ target: 'no such record', data: {} })
      }
      if (item) await step.device.write(() => step.device.all.transaction(work), REFUSALS)
    },
  },

  delete: {
    weight: 4,
    async run(step) {
      const record = await present(step, [...ITEMS, ...ORDERS, ownedItem('ann')])
      if (record) await step.device.write(() => step.device.all.records.deleteById(record.__id), ['CONFLICT'])
    },
  },

  /** It is a delete and a create, so it keeps the values that another device replaces meanwhile. */
  move: {
    weight: 1.5,
    async run({ device, model, chance }) {
      const { records } = await device.contents()
      const item = chance.pick(records.filter(({ __id }) => [...ITEMS, ownedItem('ann')].includes(__id)))
      if (!item) return
      const label = SHELVES.find((name) => name !== item.__label)
      const move = () => device.all.records.update({ target: item.__id, label, data: {} })
      if (await device.write(move, ['CONFLICT'])) for (const value of valuesIn(item)) model.recalled.add(value)
    },
  },

  refer: {
    weight: 4,
    async run(step) {
      const { device, model, chance } = step
      const field = chance.pick(['itemId', 'spareId', 'parentId'])
      const parent = await present(step, field === 'parentId' ? ORDERS : ITEMS)
      const data = { [field]: parent?.__id ?? null, remark: model.value() }
      await device.write(() => device.all.collection('orders').upsert(data, { id: chance.pick(ORDERS) }))
    },
  },

  link: {
    weight: 2,
    async run(step) {
      const { device, model, chance } = step
      const [source, target] = [(await present(step, HOLDERS))?.__id, (await present(step, HOLDERS))?.__id]
      if (!source) return
      const link = { source, target, type: 'SEES', data: { why: model.value() } }
      await device.write(() =>
        chance.is(0.7) ? device.all.relationships.upsert(link) : device.all.records.detach({ source, target }),
      )
    },
  },

  attach: {
    weight: 2,
    async run(step) {
      const { device, model, chance } = step
      const id = (await present(step, HOLDERS))?.__id
      const { attachments } = device.all
      const value = model.value()
      const file = new Blob([value], { type: `text/${value}` })
      if (id)
        await device.write(() => (chance.is(0.7) ? attachments.put(id, 'file', file) : attachments.delete(id, 'file')))
    },
  },

  'give a vector': {
    weight: 1,
    async run(step) {
      const item = await present(step, ANY_ITEM)
      const vectors = [{ propertyName: 'title', vector: [1, step.chance.below(100)] }]
      const title = step.model.value()
      if (item)
        await step.device.write(
          () => step.device.items.update(item.__id, { title }, { vectors }),
          [...REFUSALS, 'UNPROCESSABLE'],
        )
    },
  },

  forget: {
    weight: 0.5,
    async run({ device, model, chance }) {
      const user = chance.pick(USERS)
      if (await device.write(() => device.all.users.forget(user), ['NOT_FOUND'])) model.forgotten.add(user)
    },
  },
}
