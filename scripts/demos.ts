/** Draws the demos in captures/. */
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { onBoard, tableOf } from '../test/support/instruments/index.js';
import { ascii, bus, sigrokSession, vcd } from '../test/support/waveform/index.js';

const US = 1e3;
const MS = 1e6;
const QUAD_ENABLE = 0x02;

const simulation = (traffic: ReturnType<typeof bus>) => vcd(traffic, { tickNs: 0.1, version: 'flashtrace demo' });

/** The first poll comes 30 ns after Page Program, where tSHSL2 asks for 50. */
function shortDeselect() {
  const greeting = ascii('Hello, flash');
  return simulation(
    bus({ periodNs: 20 })
      .jedecId()
      .readStatus(QUAD_ENABLE, { register: 2 })
      .writeEnable()
      .erase(0x1000)
      .pollUntilReady(9, 5 * MS)
      .writeEnable()
      .program(0x1000, greeting)
      .readStatus(0x03, { gapNs: 30 })
      .pollUntilReady(6, 100 * US)
      .quadIoRead(0x1000, greeting),
  );
}

function driverMistakes() {
  const record = ascii('temp=21.5;rh=48;');
  const blank = (length: number) => 'ff'.repeat(length);
  const traffic = bus()
    .jedecId()
    .writeEnable()
    .erase(0x2000)
    .pollUntilReady(9, 5 * MS);
  // The erase cleared WEL, so this program is lost.
  traffic.program(0x2000, record).readStatus(0x00).fastRead(0x2000, blank(16));
  // Half of this record wraps to the start of its page.
  traffic
    .writeEnable()
    .program(0x21f8, record)
    .pollUntilReady(6, 100 * US);
  traffic.fastRead(0x2100, record.subarray(8));
  // This read comes before the program has ended, and nothing answers it.
  traffic.writeEnable().program(0x2200, record).readStatus(0x03).fastRead(0x2200, blank(16));
  return simulation(traffic.pollUntilReady(6, 100 * US).fastRead(0x2200, record));
}

/** Probes in no order and without names, beside an unused one and a blinking LED. */
function quadBoot() {
  const image = ascii(
    [
      'BOOT image 1.4.2 for board rev C',
      'The loader sets QE and reads on ',
      'four lanes. After the first EBh,',
      'mode bits A0h keep the chip in  ',
      'continuous read, so each frame  ',
      'starts with its address and has ',
      'no opcode. Mode bits FFh end it.',
      'End of the image. Jumping to it.',
    ].join(''),
  );
  const traffic = bus()
    .wait(2 * US)
    .releasePowerDown()
    .wait(5 * US)
    .jedecId()
    .readStatus(0x00, { register: 2 })
    .writeEnable()
    .writeStatus(QUAD_ENABLE, { register: 2 })
    .pollUntilReady(4, 2 * MS)
    .readStatus(QUAD_ENABLE, { register: 2 })
    .read(0, image.subarray(0, 16));
  for (let at = 0; at < image.length; at += 32) {
    const mode = at + 32 < image.length ? 0xa0 : 0xff;
    traffic.quadIoRead(at, image.subarray(at, at + 32), { mode, continuous: at > 0, gapNs: 400 });
  }
  const probes = traffic
    .readStatus(0x00)
    .draw()
    .square('LED', 4 * MS)
    .channel('spare', '0');
  return sigrokSession(probes.pick('IO2', 'LED', 'CLK', 'IO0', 'spare', 'IO3', 'CS', 'IO1').unnamed().sample(200e6));
}

/** A heavily loaded bus: the chip's bits come 12 ns after the falling edge, where tCLQV allows 7 or 8.5. */
function slowOutput() {
  const traffic = bus({ periodNs: 30.3, tCLQV: 12 })
    .jedecId()
    .readStatus(QUAD_ENABLE, { register: 2 })
    .fastRead(0x4000, ascii('Long traces slow'))
    .quadOutputRead(0x4010, ascii(' every bit down.'));
  return sigrokSession(traffic.draw().sample(500e6));
}

/** The firmware put the chip to sleep and then restarted. Its boot loader asks in vain, until at last it sends ABh. */
function asleepAtBoot() {
  const traffic = bus({ idle: '0111', periodNs: 125, gapNs: 2 * US })
    .wait(10 * US)
    .jedecId('ffffff')
    .repeat(40, (host) => host.readStatus(0xff, { gapNs: 50 * US }))
    .releasePowerDown()
    .wait(30 * US)
    .jedecId()
    .readStatus(0x00)
    .read(0, ascii('Awake at last.'));
  return sigrokSession(traffic.draw().drop('IO2', 'IO3').unnamed().sample(100e6));
}

/** An oscilloscope's four probes, in no order. A long trace slows the chip's output to 8.2 ns, where an array read has 6. */
function scopeSlowOutput() {
  const traffic = bus({ periodNs: 25, tCLQV: 8.2, idle: '0z11' })
    .wait(100)
    .jedecId()
    .fastRead(0x4000, ascii('Late'))
    .wait(200);
  const lines = { IO1: { shape: 'exponential', edgeNs: 5 } } as const;
  const probes = traffic.draw().pick('CLK', 'IO1', 'CS', 'IO0');
  return tableOf('Rigol DS1000Z', onBoard(probes, { shape: 'smooth', edgeNs: 2, ringing: 0.12, lines }));
}

export const DEMOS = {
  'short-deselect.vcd': shortDeselect,
  'driver-mistakes.vcd': driverMistakes,
  'quad-boot.sr': quadBoot,
  'slow-output.sr': slowOutput,
  'asleep-at-boot.sr': asleepAtBoot,
  'scope-slow-output.csv': scopeSlowOutput,
};

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [name, draw] of Object.entries(DEMOS)) {
    writeFileSync(new URL(`../captures/${name}`, import.meta.url), draw());
  }
}
