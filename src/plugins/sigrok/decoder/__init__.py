"""
Decodes a SPI NOR flash bus (single, dual, quad, QPI and continuous read), \
and checks it against the chip's datasheet.

The work is done by the flashtrace program. After moving it or Node, run \
"flashtrace plugin sigrok" again.
"""

from .pd import Decoder

__all__ = ['Decoder']
