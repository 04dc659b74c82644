import { CofferError, type Connection } from '@coffer/protocol'
import { type Credential, unlock } from '@coffer/vault'
import type { Guest } from '../open/platform.ts'
import { type GuestRoom, type LeaderRoom, MEETING_VERSION, roomName } from './meeting.ts'
import { talk } from './talk.ts'
import type { Visit } from './visit.ts'

/** A connection to the leader's engine. Unlike others it rejects: with LEADER_GONE, or with TIMEOUT. */
export async function follow(visit: Visit, credential: Credential, guest: Guest): Promise<Connection> {
  const { version, header, challenge } = await visit.wait(() => visit.lobby.greet())
  if (version !== MEETING_VERSION)
    throw new CofferError('VERSION_TOO_NEW', 'The database is open in another version of Coffer. Reload every tab.')

  const { meetingSecret } = await unlock(header, credential)
  const ours: GuestRoom = { notify: guest.notify, ask: guest.ask }
  const leader = talk<LeaderRoom>(visit.line.room(await roomName(meetingSecret, challenge)), ours)
  const { call, abort } = leader
  return {
    methods: await visit.wait(() => leader.connect(guest.offers)),
    call: (request) => visit.wait(() => call(request)),
    abort,
    close: () => visit.wait(() => leader.close()),
  }
}
