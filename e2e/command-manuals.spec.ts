/** Rekor's two manuals, with `coffer` in place of `rekor`. */
import fs from 'node:fs'
import { join } from 'node:path'
import { hasShared, sharedPath } from '../packages/engine/src/testing/shared-data.ts'
import { startReceiver } from '../packages/engine/src/testing/start-receiver.ts'
import { expect, test, words } from './support/command.ts'

test.skip(!hasShared, '../shared is absent')

/** Each command of a manual on one line, with the asterisks that it lost in print. */
function commandsOf(manual) {
  const commands = []
  let open = false
  for (const line of fs.readFileSync(sharedPath('sources', manual), 'utf8').split('\n')) {
    const start = /^(?:# Human runs: )?rekor (.*)/.exec(line)
    if (!line || !(open || start)) continue
    const text = open ? `${commands.pop()} ${line}` : start[1]
    open = text.endsWith('\\') || /['"]/.test(text.replace(/'[^']*'|"[^"]*"/g, ''))
    commands.push(text.replace(/\\$/, ''))
  }
  return commands.map((text) =>
    text.replaceAll('[""]', '["*"]').replace('SELECT FROM', 'SELECT * FROM').replace(/ +/g, ' '),
  )
}

const bothManuals = () => [...new Set([...commandsOf('rekor-cli.txt'), ...commandsOf('rekor-cli-older.txt')])]
const isTemplate = (command) => /<(?!ws>)[\w|@/-]+>/.test(command)

test('the quick starts and examples run, and give the right answers', async ({ coffer, folder }) => {
  test.slow()
  const invoice = (id, invoice_number, status, amounts) => ({
    type: 'upsert_record',
    collection: 'invoices',
    id,
    data: {
      customer: id,
      amount: 1,
      invoice_number,
      status,
      year: '2026',
      line_items: amounts.map((amount) => ({ description: 'Work', amount })),
    },
  })
  const seed = [
    invoice('rec_abc', 'A-1', 'issued', [10, 20]),
    invoice('id1', 'A-2', 'paid', [5]),
    invoice('id2', 'A-3', 'paid', []),
    { type: 'upsert_record', collection: 'customers', id: 'rec_xyz', data: {} },
    {
      type: 'upsert_relationship',
      rel_type: 'payment_for',
      source_id: 'rec_xyz',
      target_id: 'rec_abc',
      data: { allocated: 12 },
    },
  ]
  await coffer.text('workspaces create my-ws --name Mine')
  await coffer.text(`batch --workspace my-ws --operations '${JSON.stringify(seed)}'`)
  fs.writeFileSync(
    join(folder, 'tools.json'),
    '[{"type":"function","function":{"name":"from_file","parameters":{"type":"object"}}}]',
  )

  const answers = new Map()
  for (const example of bothManuals().filter((command) => !isTemplate(command))) {
    // The year in the manual's expiry will pass.
    const command = example.replace('<ws>', 'my-ws').replace('--expires-at 2026', '--expires-at 2126')
    answers.set(command, await (/--output/.test(command) ? coffer.text(command) : coffer.json(command)))
  }
  const answer = (part) => [...answers].find(([command]) => command.includes(part))[1]

  expect(answers.size).toBeGreaterThan(40)
  expect(answer('--external-id inv_123')).toMatchObject({ external_id: 'inv_123', data: { amount: 5000 }, version: 1 })
  expect(answer('ORDER BY total DESC').data[0]).toEqual({ num: 'A-1', status: 'issued', total: 30 })
  expect(answer('GROUP BY status').data).toContainEqual({ status: 'paid', cnt: 2 })
  expect(answer('ARRAY JOIN').data).toEqual([{ item: 'Work', revenue: 35 }])
  expect(Object.values(answer('WITH inv').data[0])).toEqual(['A-1', 30, 12, 18])
  expect(answer('--param status=issued').data).toMatchObject([{ id: 'rec_abc' }])
  expect(answer('query-relationships').data).toMatchObject([{ rel_type: 'belongs_to', target_id: 'rec_xyz' }])
  expect(answer('query invoices').data).toMatchObject([{ data: { customer: 'Acme Corp', status: 'draft' } }])
  expect(answer('batch --workspace').data).toMatchObject([{ version: 1 }, { version: 1 }, { rel_type: 'related_to' }])
  expect(answer('export anthropic').map(({ name }) => name)).toEqual(['invoices', 'customers'])
  expect(JSON.parse(fs.readFileSync(join(folder, 'tools.json'), 'utf8'))).toContainEqual(
    expect.objectContaining({ name: 'from_file' }),
  )
  expect(answer('import-call openai')).toMatchObject({ external_source: 'openai', data: { customer: 'Acme' } })
  expect(answer('endpoints url').url).toMatch(/\/e\/invoicing-agent\/mcp$/)
  expect(
    answer('--resolved')
      .resolved.map(({ name }) => name)
      .join(),
  ).toBe('get_invoice,list_invoices,create_payment,get_payment,list_payments,list_invoice_payment,batch,sql_query')
  expect(answer('client-a-reader').token).toMatch(/^rec_/)
  expect(answer('workspaces promote').changes).toMatchObject([{ kind: 'collection', id: 'invoices', action: 'create' }])
})

test('every command of the references runs with all of its flags', async ({ coffer, folder }) => {
  test.slow()
  const receiver = await startReceiver()
  const write = (name, text) => fs.writeFileSync(join(folder, name), text)
  write('schema.json', '{"type":"object"}')
  write('data.json', '{"status":"issued","year":"2026","amount":3}')
  write('query.sql', 'SELECT {key:String} AS given')
  const values = {
    '<ws>': 'w',
    '<collection> <id>': 'c r',
    '<collection>': 'c',
    '<col/id> --target <col/id>': 'c/r --target c/other',
    '--schema <json|@file>': '--schema @schema.json',
    '<json|@file>': '@data.json',
    '--data <json>': `--data '{"n":1}'`,
    '--filter <json>': `--filter '{"field":"data.amount","op":"eq","value":3}'`,
    '--sort <json>': `--sort '{"field":"data.amount"}'`,
    '--offset <n>': '--offset 0',
    '<n>': '1',
    '<f1,f2>': 'id,data.amount',
    '<uuid>': 'r',
    '<url>': receiver.url,
    '<comma-separated>': 'tag,more',
    '"<query>" ': '',
    'outgoing|incoming|both': 'both',
  }
  const ids = { workspaces: 'w', collections: 'c', relationships: 'link', records: 'external' }
  ids.tokens = (
    await coffer.json(`tokens create --name t --grants '[{"scope":{"workspaces":["*"]},"permissions":["*"]}]'`)
  ).id

  const first = ['workspaces create', 'collections upsert', 'records upsert', 'relationships upsert']
  const last = ['relationships delete', 'records delete', 'collections delete', 'workspaces delete']
  const order = [...first, 'all others', ...last]
  const rank = (command) => order.indexOf(order.find((start) => command.startsWith(start)) ?? 'all others')
  // The older manual's `workspaces create` is the newer one's without --tags.
  const templates = bothManuals().filter(
    (command) => isTemplate(command) && !command.endsWith('[--description <desc>]'),
  )
  const answers = {}
  for (const template of templates.sort((a, b) => rank(a) - rank(b))) {
    const [group, verb] = words(template)
    let command = template.replace(/\[(--.*?)(?: \.\.\.)?\]/g, '$1')
    for (const [placeholder, value] of Object.entries(values)) command = command.replace(placeholder, value)
    command = command.replace(/<(token_)?id>/, ids[group]).replace(/<(\w+)>/g, '$1')
    const answer = await coffer.json(command)
    answers[`${group} ${verb}`] ??= answer
    if (verb === 'create') ids[group] = answer.id
    if (group === 'records' && verb === 'upsert')
      await coffer.text(`records upsert c -w w --id other --data '{"amount":0}'`)
  }
  receiver.close()

  expect(answers).toMatchObject({
    'workspaces get': { id: 'w', name: 'name', description: 'desc', tags: ['tag', 'more'] },
    'workspaces list': { data: [{ id: 'w' }] },
    'records get': { id: 'r', external_id: 'external', external_source: 'src', data: { amount: 3 } },
    'sql <query>': { data: [{ given: 'value' }] },
    'query <collection>': { data: [{ id: 'r', data: { amount: 3 } }] },
    'query-relationships <collection>': { data: [{ id: 'link', data: { n: 1 } }] },
    'hooks get': { collection: 'c' },
    'triggers get': { events: ['create', 'update', 'delete'], skip_hook_writes: true },
    'tokens revoke': { status: 'revoked' },
    'collections delete': { deleted: 1 },
  })
})
