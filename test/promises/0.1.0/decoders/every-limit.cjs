// A plain object in CommonJS, with a figure of its own for every symbol.
module.exports = {
  name: 'LIMITS',
  commands: [{ opcode: 0x03, name: 'Read', effect: 'read', addressBytes: 3 }],
  timing: {
    FR: 101, Fc: 102, fR: 103, tCLH: 104, tCRLH: 105, tCLL: 106, tCRLL: 107, tSLCH: 108,
    tCHSH: 109, tSHCH: 110, tCHSL: 111, tSHSL: 112, tSHSL1: 113, tSHSL2: 114, tDVCH: 115, tCHDX: 116,
    tCHDX1: 117, tCHDX2: 118, tCLQV: 119, tCLQV1: 120, tCLQV2: 121, tCLQX: 122, tSHQZ: 123, tHLCH: 124,
    tCHHH: 125, tHHCH: 126, tCHHL: 127, tHHQX: 128, tHHQZ: 129, tHLQZ: 130, tWHSL: 131, tSHWL: 132,
    tRESET: 133, tDP: 134, tRES: 135, tRES1: 136, tRES2: 137, tRST: 138, tSUS: 139, tESL: 140,
    tES: 141, tERS: 142, tW: 143, tPP: 144, tSE: 145, tBE: 146, tBE1: 147, tBE2: 148,
    tCE: 149, tKEY: 150, tHMAC: 151, tINC1: 152, tINC2: 153, tREQ: 154,
  },
};
