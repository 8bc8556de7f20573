/**
 * Draws SPI flash traffic from the W25Q128FV datasheet, and saves it as analyzers and simulators do. It shares no code
 * and no table with the decoder.
 *
 *   const traffic = bus({ periodNs: 20, spiMode: 3 }) // any Timing; the defaults are legal, at 25 MHz
 *     .jedecId()
 *     .writeEnable()
 *     .program(0x1000, 'deadbeef')                    // bytes: hex, one number, an array, or ascii('text')
 *     .readStatus(0x03, { gapNs: 30 })                // the last argument overrides any Timing for one frame
 *     .wait(700_000)                                  // /CS stays high exactly this long
 *     .quadIoRead(0x1000, 'dead', { mode: 0xa0 })
 *     .quadIoRead(0x1002, 'beef', { continuous: true })
 *     .command(0x13, { address: 0x01000000, addressBytes: 4, read: '00' })
 *     .frame([host(0x06), clocks(3)]);                // or any phases at all
 *
 *   traffic.frames[2];                                // its true start, end, clock edges and fields
 *   await run(traffic, { chip: 'W25Q128FV' });        // ../run.ts, through a simulator's VCD
 *   await run(sigrokSession(traffic.draw().sample(100e6).drop('IO2', 'IO3').unnamed()));
 *
 * Channels are CS, CLK and IO0-IO3. Commands are in driver.ts, timings in timing.ts, pins in bus.ts, and what can be
 * done to a drawing in waveform.ts. Every writer returns a file's bytes; an analyzer's writer samples at 500 MS/s
 * unless the waveform is sampled already.
 */
export { logic2Csv, sigrokCsv } from './csv.js';
export { bus, type CommandOptions, type Driver } from './driver.js';
export { dsviewSession } from './dsview.js';
export { FORMATS, gzip, inChunks } from './formats.js';
export type { FrameOptions } from './frame.js';
export { fst } from './fst.js';
export { ascii, type Bytes, chip, clocks, hex, host, type Phase } from './phases.js';
export { saleaeBinaries, saleaeSession } from './saleae.js';
export { sigrokSession } from './sigrok.js';
export type { Timing } from './timing.js';
export { sigrokVcd, vcd } from './vcd.js';
export type { Drawing, DrawnFrame, Fields, Level, Waveform } from './waveform.js';
