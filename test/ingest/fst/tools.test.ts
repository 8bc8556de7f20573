/** Files from the real writers, against what GTKWave's fst2vcd makes of them. */
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { temporaryFolder } from '../../support/folder.js';
import { fstOf } from '../../support/waveform/fst.js';
import { busyDump, content, vcdOf } from './dumps.js';

const lacks = (...tools) => tools.some((tool) => spawnSync(tool, ['--help']).error);
const run = (cwd, tool, ...args) => execFileSync(tool, args, { cwd, stdio: 'pipe', maxBuffer: 2 ** 28 });

async function expectAsConverted(file, leastRows) {
  const expected = await content(run('.', 'fst2vcd', file));
  expect(expected.rows.length).toBeGreaterThanOrEqual(leastRows);
  const found = await content(file);
  expect({ ...found, notices: [] }).toEqual(expected);
  return found;
}

/** The types of a file's blocks, to be sure that a test reaches the ones that it means to. */
function blockTypes(file) {
  const bytes = readFileSync(file);
  const types = [];
  for (let at = 0; at < bytes.length; at += 1 + Number(bytes.readBigUInt64BE(at + 1))) types.push(bytes[at]);
  return types;
}

describe.skipIf(lacks('fst2vcd', 'vcd2fst'))("GTKWave's converters", { timeout: 60_000 }, () => {
  const dump = busyDump(400);

  test.each([
    { pack: 'zlib', blockType: 1 },
    { pack: 'fastlz', blockType: 5, blockSteps: 150 },
    { pack: 'lz4', hierarchy: 'double-lz4' },
    { pack: 'lz4', hierarchy: 'lz4', hierarchyFirst: true, wrapped: true },
  ])("read the tests' own files alike: %o", async (options) => {
    await expectAsConverted(temporaryFolder()('own.fst', fstOf(dump, options)), 400);
  });

  test.each(['--fourpack', '--fastpack', '--zlibpack', '--compress', '--parallel'])('vcd2fst %s', async (option) => {
    const path = temporaryFolder();
    run(path(), 'vcd2fst', option, path('in.vcd', asLines(vcdOf(dump))), 'out.fst');
    await expectAsConverted(path('out.fst'), 400);
  });

  test("FastLZ's second level, with far matches", async () => {
    const path = temporaryFolder();
    const value = (n) =>
      BigInt.asUintN(64, BigInt(n % 1500) ** 7n)
        .toString(2)
        .padStart(64, '0');
    const steps = Array.from({ length: 8000 }, (_, n) => [n, [[0, value(n)]]]);
    const vcd = vcdOf({ variables: [{ name: 'tb.word', width: 64 }], steps });
    run(path(), 'vcd2fst', '--fastpack', path('in.vcd', asLines(vcd)), 'out.fst');
    await expectAsConverted(path('out.fst'), 8000);
  });

  test('declarations of over 4 MiB, which are packed twice', async () => {
    const path = temporaryFolder();
    const variables = Array.from({ length: 11_000 }, (_, n) => ({ name: `${'long_'.repeat(80)}${n}` }));
    run(
      path(),
      'vcd2fst',
      path('in.vcd', asLines(vcdOf({ variables, steps: [0, 1].map((n) => [n, [[10_999, String(n)]]]) }))),
      'out.fst',
    );
    expect(blockTypes(path('out.fst'))).toContain(7);
    await expectAsConverted(path('out.fst'), 1);
  });
});

/** vcd2fst wants each declaration on a line of its own. */
const asLines = (vcd) => vcd.toString().replaceAll('$end ', '$end\n');

const DESIGN = `
module flash(input C, input [3:0] DQ); endmodule
module top(input clk);
  reg [3:0] dq = 0; reg [0:18] up = 0; reg [99:0] wide = 0; reg buffered = 0; real volts = 1.5;
  flash chip(clk, dq);
  always @(posedge clk) begin
    up <= up + 19'd77; wide <= ~wide; volts <= volts + 1; dq <= up[17] ? up[12:15] : 4'bz01x;
  end
  always @(clk) buffered = clk;
endmodule
`;

describe.skipIf(lacks('fst2vcd', 'iverilog', 'vvp'))('Icarus Verilog', { timeout: 60_000 }, () => {
  function compile(ending) {
    const path = temporaryFolder();
    const bench = `\`timescale 1ns/1ps
      module tb; reg clk = 0; top top(clk); always #5 clk = ~clk;
        initial begin
          #3 $dumpfile("sim.dump"); $dumpvars(0, tb);
          #1000 $dumpoff; #100 $dumpon; #1000 $dumpflush; #1000 $dumpflush; #1000 ${ending}
        end
      endmodule ${DESIGN}`;
    run(path(), 'iverilog', '-o', 'sim', path('tb.v', bench));
    return path;
  }

  test.each(['-fst', '-fst-speed', '-fst-space', '-fst-space-speed'])('%s, and its own VCD', async (option) => {
    const path = compile('$finish;');
    run(path(), 'vvp', 'sim', option);
    const found = await expectAsConverted(path('sim.dump'), 800);
    run(path(), 'vvp', 'sim', '-vcd');
    expect(found).toEqual(await content(path('sim.dump')));
  });

  test('killed after $dumpflush', async () => {
    const path = compile('$display("hung"); $fflush; forever clk = clk;');
    const child = spawn('vvp', ['sim', '-fst'], { cwd: path() });
    child.stdout.on('data', (text) => text.includes('hung') && child.kill('SIGKILL'));
    await once(child, 'close');
    expect(await expectAsConverted(path('sim.dump'), 600)).toMatchObject({ notices: [{ rule: 'capture/truncated' }] });
  });
});

test.skipIf(lacks('fst2vcd', 'ghdl'))('GHDL', { timeout: 60_000 }, async () => {
  const path = temporaryFolder();
  const bench = `library ieee; use ieee.std_logic_1164.all;
    entity tb is end;
    architecture sim of tb is
      type phase is (idle, busy);
      signal pin : std_logic; signal dq : std_logic_vector(0 to 1); signal state : phase;
    begin
      process begin
        for level in std_ulogic loop pin <= level; dq <= ('1', level); state <= busy; wait for 5 ns; end loop;
        wait;
      end process;
    end;`;
  run(path(), 'ghdl', '-a', path('tb.vhd', bench));
  run(path(), 'ghdl', '--elab-run', 'tb', '--fst=sim.fst');
  const { rows } = await expectAsConverted(path('sim.fst'), 8);
  // U X 0 1 Z W L H -, of which the first two are both unknown.
  expect(rows).toEqual([...'xx01zx01x'].map((level, n) => [n * 5, `${level}1${level}`]).filter((_, n) => n !== 1));
});

test.skipIf(lacks('fst2vcd', 'verilator', 'make', 'g++'))('Verilator', { timeout: 300_000 }, async () => {
  const path = temporaryFolder();
  const main = `#include "Vtop.h"
    #include "verilated_fst_c.h"
    int main() {
      Verilated::traceEverOn(true);
      Vtop top; VerilatedFstC trace; top.trace(&trace, 9); trace.open("sim.fst");
      for (int n = 0; n < 900; n++) { top.clk = n & 1; top.eval(); trace.dump(n * 5000); if (n == 400) trace.flush(); }
      trace.close();
    }`;
  const sources = [path('top.v', DESIGN.replace("4'bz01x", "4'b0010")), path('main.cpp', main)];
  const unoptimised = ['-MAKEFLAGS', 'OPT_FAST=-O0 OPT_GLOBAL=-O0'];
  run(path(), 'verilator', '--cc', '--exe', '--build', '--trace-fst', '-Wno-fatal', ...unoptimised, ...sources);
  run(path(), path('obj_dir/Vtop'));
  expect(blockTypes(path('sim.fst'))).toEqual([0, 8, 8, 3, 6]);
  await expectAsConverted(path('sim.fst'), 900);
});
