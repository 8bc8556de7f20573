import { expect, it } from 'vitest';
import { catalog } from '../../decoders/index.js';
import { Registry } from '../../src/chip/registry.js';

const registry = new Registry(catalog);

// biome-ignore format: one maker to a few lines
const PARTS = {
  ef4014: 'W25Q80DV', ef4015: 'W25Q16JV', ef4016: 'W25Q32JV W25Q32FV', ef4017: 'W25Q64FV W25Q64JV W25R64JV',
  ef4018: 'W25Q128FV W25Q128JV', ef4019: 'W25Q256JV W25Q256FV', ef6017: 'W25Q64FW', 684017: 'W25Q64ESDR-TD',
  ef7017: 'W25Q64JV-DTR', ef7018: 'W25Q128JV-DTR', ef7020: 'W25Q512JV-DTR',
  c22015: 'MX25L1605D MX25L1606E', c22016: 'MX25L3205D MX25L3233F', c22017: 'MX25L6405D MX25L6433F',
  c22018: 'MX25L12833F MX25L12835F', c22019: 'MX25L25635F', c22815: 'MX25R1635F',
  202015: 'M25P16', '20ba18': 'N25Q128A', '20bb19': 'N25Q256A', '20ba20': 'MT25QL512ABB',
  c84015: 'GD25Q16C', c84016: 'GD25Q32E', c84017: 'GD25Q64E', c84018: 'GD25Q128E',
  '9d6016': 'IS25LP032', '9d6017': 'IS25LP064', '9d6018': 'IS25LP128',
  '016018': 'S25FL128L', '016019': 'S25FL256L',
  bf2541: 'SST25VF016B', bf2642: 'SST26VF032B',
  '1f8501': 'AT25SF081', '1f8601': 'AT25SF161',
  852017: 'PY25Q64HA', 204015: 'XM25QH16C', '1c3016': 'EN25Q32B',
};

it.each(Object.entries(PARTS))('has a decoder for each part with the ID %s: %s', (id, names) => {
  for (const name of names.split(' ')) {
    const chip = registry.find(name);
    expect([chip.name, chip.jedecIds[0]]).toEqual([name, Number.parseInt(id, 16)]);
  }
});

// biome-ignore format: a list
it.each([
  'W25Q80DV', 'W25Q16JV', 'W25Q32FV', 'W25Q32JV', 'W25Q64FV', 'W25Q64JV-DTR', 'W25Q128JV', 'W25Q128JV-DTR',
  'W25Q256FV', 'W25Q256JV', 'W25Q512JV-DTR', 'XM25QH16C',
])('lists as not judged the four-byte alignment that the AC table of the %s notes', (name) => {
  expect(registry.find(name).unjudged).toHaveProperty('A1-A0');
});
