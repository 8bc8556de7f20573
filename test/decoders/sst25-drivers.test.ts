// What real drivers send to an SST25, in captures that may lack the ID or begin in the middle.
import { describe, expect, it } from 'vitest';
import { run } from '../support/run.js';
import { bus, hex, host } from '../support/waveform/index.js';

const AAI = 0xad;
const WORDS = ['0123', '4567', '89ab', 'cdef'];
const slow = () => bus({ periodNs: 250 });

/** Each waits for one word. */
const WAITS = {
  polls: (t) => t.readStatus(0x43).wait(3000).readStatus(0x42),
  'polls in one frame': (t) => t.command(0x05, { read: '434342' }),
  'waits blind': (t) => t.wait(10_000),
  'enables every word': (t) => t.wait(10_000).readStatus(0x42).writeEnable(),
  'watches SO': (t) => t.pin('IO1', 0).frame([]).wait(7000).pin('IO1', 1).frame([]).pin('IO1', 'z'),
  'clocks SO in': (t) =>
    t
      .pin('IO1', 0)
      .frame([host(0xff)])
      .wait(5000)
      .pin('IO1', 1)
      .frame([host(0xff)])
      .pin('IO1', 'z'),
};

function write(traffic, how, first = { address: 0x1000 }) {
  for (const [at, word] of WORDS.entries()) WAITS[how](traffic.command(AAI, { ...(at === 0 && first), write: word }));
  traffic.writeDisable();
  if (how.includes('SO')) traffic.command(0x80);
  return traffic.readStatus(0x00).read(0x1000, WORDS.join(''));
}

function session(traffic, how) {
  traffic.readStatus(0x1c).writeEnable().volatileWriteEnable().writeStatus(0x00).writeDisable();
  traffic.writeEnable().erase(0x1000).pollUntilReady(2, 9e6);
  if (how.includes('SO')) traffic.command(0x70);
  return write(traffic.writeEnable(), how);
}

describe.each(Object.keys(WAITS))('a driver that %s', (how) => {
  it.each([
    ['9Fh', (t) => t.jedecId('bf2541')],
    ['9Fh of a part with no decoder', (t) => t.jedecId('bf258d')],
    ['90h', (t) => t.manufacturerId('bf41')],
    ['ABh', (t) => t.command(0xab, { address: 0, read: 'bf41' })],
    ['no ID', (t) => t],
  ])('is followed after %s', async (_, open) => {
    const { rules, memory } = await run(session(open(slow()), how));
    expect(rules).toEqual([]);
    expect(memory.agreements).toBe(8);
    expect(hex([...memory.bytes('after', 0x1000, 0x1009)])).toBe(`${WORDS.join('')}ff`);
  });

  it.each([undefined, 'SST25VF016B'])('raises nothing from the middle of a run, with --chip %s', async (chip) => {
    const { rules, transactions } = await run(write(slow(), how, {}), { chip });
    expect(rules).toEqual([]);
    expect(transactions.filter(({ opcode }) => opcode === AAI)).toMatchObject(
      WORDS.map((data) => ({ address: null, data })),
    );
  });
});

it('is followed with no /CS', async () => {
  const traffic = session(slow().jedecId('bf2541'), 'polls');
  const { transactions } = await run(traffic, { map: 'CLK=CLK,IO0=IO0,IO1=IO1,CS=none' });
  expect(transactions.filter(({ opcode }) => opcode === AAI).map(({ data }) => data)).toEqual(WORDS);
});

it('warns of a word that is sent with no wait', async () => {
  const traffic = bus({ periodNs: 50 }).jedecId('bf2541').volatileWriteEnable().writeStatus(0x00).writeEnable();
  const { rules } = await run(traffic.command(AAI, { address: 0, write: '0102' }).command(AAI, { write: '0304' }));
  expect(rules).toEqual(['protocol/busy']);
});

it('blames protection, and not the later words, where only the poll after the first shows it', async () => {
  const traffic = slow().jedecId('bf2541').writeEnable().command(AAI, { address: 0, write: '0102' }).readStatus(0x1e);
  const { rules } = await run(traffic.command(AAI, { write: '0304' }).readStatus(0x1e));
  expect(new Set(rules)).toEqual(new Set(['protocol/protected']));
});

it("follows Macronix's continuous program in the same way", async () => {
  const traffic = slow().jedecId('c22015').writeEnable().erase(0x1000).pollUntilReady(2, 9e6);
  const { rules, memory } = await run(write(traffic.writeEnable(), 'polls'));
  expect(rules).toEqual([]);
  expect(memory.agreements).toBe(8);
});

it.each([
  ['bf2541', 'bf41'],
  ['bf254a', 'bf4a'],
  ['bf2642', 'ffff'],
  ['1c3016', '1c15'],
])("minds none of flashrom's probes on the part with the ID %s", async (id, answer) => {
  const traffic = slow().releasePowerDown().wait(50_000).jedecId(id).manufacturerId(answer);
  traffic.command(0xab, { address: 0, read: answer.slice(0, 2) }).command(0x15, { read: 'ffff' });
  expect((await run(traffic.readSfdp(0, 'ffffffff').readStatus(0x1c))).rules).toEqual([]);
});

it.each([
  ['90h is the only ID that it asks for', (t) => t.manufacturerId('ffff'), 'SST26VF032B'],
  ['it goes on into a table that is not there', (t) => t.readSfdp(0x30, 'ffff'), 'SST25VF016B'],
])('warns a driver where %s', async (_, send, chip) => {
  expect((await run(send(slow().readStatus(0x00)), { chip })).rules).toEqual(['protocol/unsupported']);
});

it.each([
  ['bf8d', 512],
  ['bf4a', 4096],
  ['bf48', 64],
  ['bf49', 128],
  ['bf80', 1024],
])('knows from the answer %s to 90h that the part has %d KiB and no pages', async (id, kibibytes) => {
  const { info, rules } = await run(slow().manufacturerId(id).writeEnable().program(0, '01020304'));
  expect(info.chip.size_bytes).toBe(kibibytes * 1024);
  expect(rules).toEqual(['protocol/wrong-length']);
});

it("follows Linux's sst25l, which programs bytes with AFh", async () => {
  const unprotect = (t) => t.writeEnable().volatileWriteEnable().writeStatus(0x00).readStatus(0x02);
  const traffic = unprotect(unprotect(slow().manufacturerId('bf43')).erase(0x1000).pollUntilReady(2, 9e6));
  traffic.command(0xaf, { address: 0x1001, write: '12' }).readStatus(0x43).wait(9000).readStatus(0x42);
  traffic.command(0xaf, { write: '34' }).readStatus(0x43).wait(9000).readStatus(0x42);
  const { rules, memory } = await run(traffic.writeDisable().volatileWriteEnable().writeStatus(0x0c));
  expect(rules).toEqual([]);
  expect(hex([...memory.bytes('after', 0x1000, 0x1004)])).toBe('ff1234ff');
});
