import { describe, expect, it } from 'vitest';
import { bus, chip, host, type Waveform } from './index.js';

/** A lane's level at each rising edge of the first frame. */
const bits = (waveform: Waveform, lane: string) =>
  waveform.frames[0].risesNs.map((atNs) => waveform.levelAt(lane, atNs)).join('');
const times = (waveform: Waveform, name: string) =>
  waveform
    .changes(name)
    .slice(1)
    .map(([atNs]) => atNs);

describe('the generator', () => {
  it('spreads a quad read over the lanes as notes 8 and 9 of the instruction tables do', () => {
    const waveform = bus().quadIoRead(0x124800, 0x81, { mode: 0xa0 }).draw();
    expect(['IO0', 'IO1', 'IO2', 'IO3'].map((lane) => bits(waveform, lane))).toEqual(
      [
        '11101011 100000 00 zzzz 01',
        'zzzzzzzz 010000 10 zzzz 00',
        '11111111 001000 00 zzzz 00',
        '11111111 000100 10 zzzz 10',
      ].map((lane) => lane.replaceAll(' ', '')),
    );
  });

  it('counts the mode bits among the dummy clocks of a QPI read', () => {
    const { frames } = bus().enterQpi().quadIoRead(0, 0).setReadParameters(0x20).quadIoRead(0, 0).fastRead(0, 0);
    expect(frames.map(({ risesNs }) => risesNs.length)).toEqual([8, 12, 4, 16, 16]);
  });

  it('draws each timing exactly', () => {
    const timing = { highNs: 7, lowNs: 13, gapNs: 50, tSLCH: 6, tCHSH: 9, tCHDX: 3, tCLQV: 5, tSHQZ: 2 };
    const waveform = bus(timing)
      .frame([host(0x40, 1, { clocks: 2 }), chip(0x40, 1, { clocks: 2 })])
      .draw();
    expect(times(waveform, 'CS')).toEqual([50, 125]);
    expect(times(waveform, 'CLK')).toEqual([56, 63, 76, 83, 96, 103, 116, 123]);
    expect(times(waveform, 'IO0')).toEqual([59, 79]);
    expect(times(waveform, 'IO1')).toEqual([88, 108, 127]);
  });

  it('idles the clock high in mode 3', () => {
    const waveform = bus({ spiMode: 3 }).writeEnable({ stopAfterClocks: 2 }).draw();
    expect(waveform.changes('CLK').join(' ')).toBe('0,1 120,0 140,1 160,0 180,1');
  });

  it('floats the output during /HOLD and brings the same bit back', () => {
    const hold = { afterClocks: 1, clocks: 1, tCHHL: 30, tHLCH: 11, tCHHH: 25, tHHCH: 17, tHLQZ: 8, tHHQX: 6 };
    const waveform = bus()
      .frame([chip(0x40, 1, { clocks: 2 })], { hold })
      .draw();
    expect(times(waveform, 'IO3')).toEqual([170, 206]);
    expect(times(waveform, 'CLK')).toEqual([140, 160, 181, 201, 223, 243]);
    expect(waveform.changes('IO1').join(' ')).toBe('0,z 124,0 164,1 178,z 212,1 267,z');
  });

  it('shows an edge at the next sample, and loses a pulse between two', () => {
    const waveform = bus().wait(200).draw().glitch('CS', 41, 5).glitch('CS', 100, 23);
    expect(times(waveform.sample(100e6), 'CS')).toEqual([100, 130]);
    expect(times(waveform.sample(100e6, { phase: 0.5 }), 'CS')).toEqual([40, 50, 100, 120]);
  });
});
