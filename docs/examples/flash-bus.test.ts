import { check } from 'flashtrace';
import { expect, test } from 'vitest';

const capture = process.env.FLASH_CAPTURE ?? 'captures/quad-boot.sr';

test('the firmware keeps to the datasheet', async () => {
  const report = await check(capture, { chip: 'W25Q128FV', vcc: 3.3 });
  const errors = report.findings.filter(({ severity }) => severity === 'error');
  expect(errors.map(({ index, rule, message }) => `#${index} ${rule}: ${message}`)).toEqual([]);
});
