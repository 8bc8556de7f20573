import { ascii, bus, vcd } from '../../support/waveform/index.js';

/**
 * 0 ID, 1 QE, 2 enable, 3 erase, 4-8 busy, 9 ready, 10 enable, 11 program, 12 a poll only 30 ns later (tSHSL2 is
 * 50 ns), 13-14 busy, 15 ready, 16-17 quad reads (the second continuous), 18 a program without an enable.
 */
export const story = () =>
  bus({ periodNs: 20 })
    .jedecId()
    .readStatus(0x02, { register: 2 })
    .writeEnable()
    .erase(0x1000)
    .pollUntilReady(5, 5e6)
    .writeEnable()
    .program(0x1000, ascii('Hello\x1b[2J\x07'))
    .readStatus(0x03, { gapNs: 30 })
    .pollUntilReady(2, 1e5)
    .quadIoRead(0x1000, ascii('Hell'), { mode: 0xa0 })
    .quadIoRead(0x200000, 'deadbeef', { continuous: true })
    .program(0x3000, '00');

export const storyFile = () => vcd(story());

/** An ID, then reads of four bytes at rising addresses. */
export const readsFile = (count: number) =>
  vcd(
    bus()
      .jedecId()
      .repeat(count, (host, n) => host.read(n * 4, [n & 0xff, 1, 2, 3])),
  );
