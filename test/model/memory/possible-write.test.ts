import { describe, expect, it } from 'vitest';
import { board, play } from '../../support/session.js';

const NEAR = 0x1000;
const FAR = 0x40000;
const opened = (id = 'ac4016') => board().jedecId(id).read(NEAR, '11223344').read(FAR, '55667788');
const knownAfter = async (drawing) => (await play(null, drawing)).memory.ranges('after').map(({ start }) => start);

describe('an unknown command after Write Enable', () => {
  it.each([
    ['an address and data', { address: NEAR, write: 'aabb' }, [FAR]],
    ['an address alone', { address: NEAR + 0x800 }, [FAR]],
    ['a four-byte address and data', { address: NEAR, addressBytes: 4, write: 'aabb' }, [FAR]],
    ['an address on four lanes', { address: NEAR, addressLanes: 4, dataLanes: 4, write: '5a5a5a5a' }, []],
    ['no bytes, like a chip erase', {}, []],
    ['one byte, like a register write', { write: 0x12 }, [NEAR, FAR]],
  ])('with %s', async (_, fields, known) => {
    expect(await knownAfter(opened().writeEnable().command(0xf2, fields).pollUntilReady())).toEqual(known);
  });

  const sent = (id?) => opened(id).writeEnable().command(0xf2, { address: NEAR, write: 'aabb' });

  it('counts where the capture ends before any poll', async () => {
    expect(await knownAfter(sent())).toEqual([FAR]);
  });

  it('counts on a known part that goes busy', async () => {
    expect(await knownAfter(sent('ef4014').pollUntilReady())).toEqual([FAR]);
  });

  it('wrote nothing if WEL is still set and the chip is idle', async () => {
    expect(await knownAfter(sent().readStatus(0x02))).toEqual([NEAR, FAR]);
  });

  it('leaves the image from before the capture whole', async () => {
    const { memory } = await play(null, sent().pollUntilReady().read(NEAR, '00003344'));
    expect([...memory.bytes('before', NEAR, NEAR + 2)]).toEqual([0x11, 0x22]);
    expect([...memory.bytes('after', NEAR, NEAR + 2)]).toEqual([0, 0]);
  });
});

it('an unknown command with WEL clear changes nothing', async () => {
  expect(await knownAfter(opened().readStatus(0).command(0xf2, { address: NEAR, write: 'aabb' }))).toEqual([NEAR, FAR]);
});
