"""Passes edges to flashtrace, and draws what comes back.

PulseView for Windows embeds Python 3.4, so nothing newer is used.
"""

import sys
from itertools import product

import sigrokdecode as srd

from .child import CONTINUES, ENDS, MOST_ROWS, RESTS, Child, Failure

PINS = 6
IO0, IO1 = 2, 3
# What wait() gives for a pin that has no channel.
UNASSIGNED = 0xff
# A row is one number: the sample's, followed by a bit for each pin.
ROW_STEP = 1 << PINS
LEVELS = {
    pins: sum((level & 1) << pin for pin, level in enumerate(pins))
    for pins in product((0, 1, UNASSIGNED), repeat=PINS)
}
# /CS may fall again within this many samples, and the pulse be a glitch.
GLITCH_SAMPLES = 2
# Rows are sent this often until /CS first rises, since it may be stuck.
EARLY_ROWS = 100


class Decoder(srd.Decoder):
    api_version = 3
    id = 'flashtrace'
    name = 'flashtrace'
    longname = 'SPI, QSPI and QPI NOR flash'
    desc = 'NOR flash commands, checked against the datasheet.'
    license = 'mit'
    inputs = ['logic']
    outputs = []
    tags = ['IC', 'Memory']
    # PulseView assigns the channels whose names are part of these.
    channels = (
        {'id': 'cs', 'name': 'CS', 'desc': 'Chip select, active low'},
        {'id': 'clk', 'name': 'CLK', 'desc': 'Clock'},
        {'id': 'io0', 'name': 'IO0/MOSI', 'desc': 'Data to the chip'},
    )
    optional_channels = (
        {'id': 'io1', 'name': 'IO1/MISO', 'desc': 'Data from the chip'},
        {'id': 'io2', 'name': 'IO2/WP#', 'desc': 'Write protect, or data'},
        {'id': 'io3', 'name': 'IO3/HOLD#', 'desc': 'Hold, or data'},
    )
    options = (
        {'id': 'chip', 'desc': 'Chip (as W25Q128FV)', 'default': ''},
        {'id': 'vcc', 'desc': 'Supply in volts', 'default': ''},
        {'id': 'start', 'desc': 'Opening mode (as qpi)', 'default': ''},
        {'id': 'dummy', 'desc': 'Dummy clocks (as 0b=12)', 'default': ''},
    )
    annotations = (
        ('read', 'Read'),
        ('write', 'Program or erase'),
        ('command', 'Other command'),
        ('opcode', 'Opcode'),
        ('address', 'Address'),
        ('mode', 'Mode bits'),
        ('dummy', 'Dummy clocks'),
        ('data', 'Data'),
        ('error', 'Error'),
        ('warning', 'Warning'),
        ('info', 'Info'),
    )
    annotation_rows = (
        ('fields', 'Fields', (3, 4, 5, 6, 7)),
        ('transactions', 'Transactions', (0, 1, 2)),
        ('findings', 'Findings', (8, 9, 10)),
    )
    binary = (('read', 'Data read from the array'),)

    def __init__(self):
        self.classes = {
            name: index for index, (name, _) in enumerate(self.annotations)
        }
        self.reset()

    def reset(self):
        self.samplerate = 0

    def metadata(self, key, value):
        if key == srd.SRD_CONF_SAMPLERATE:
            self.samplerate = value

    def start(self):
        self.out_ann = self.register(srd.OUTPUT_ANN)
        self.out_binary = self.register(srd.OUTPUT_BINARY)

    def decode(self):
        first = self.wait()
        # Not has_channel(): in 0.5.3 it drops a reference to True, and Python
        # then aborts as the program exits.
        pins = [pin for pin in range(PINS) if first[pin] != UNASSIGNED]
        setup = {'rateHz': self.samplerate, 'pins': pins, 'options': self.options}
        try:
            child = Child(setup)
            try:
                self.relay(child, pins, first)
            finally:
                child.close()
        except Failure as failure:
            self.show_failure('flashtrace: {}'.format(failure))

    def relay(self, child, assigned, pins):
        """Asks after every frame, since any may be the capture's last."""
        wait = self.wait
        in_frame = [{pin: 'e'} for pin in assigned]
        after_frame = in_frame + [{'skip': GLITCH_SAMPLES}]
        # Each condition costs time at every sample, and IO0 and IO1 mean
        # nothing to a chip that isn't selected.
        idle = [{pin: 'e'} for pin in assigned if pin not in (IO0, IO1)]
        rows = [self.samplenum * ROW_STEP + LEVELS[pins]]
        # At once, so that a wrong option shows even where nothing moves.
        self.draw(child.ask([], CONTINUES))
        child.share_core()
        conditions = idle if pins[0] else in_frame
        most_rows = EARLY_ROWS
        try:
            while True:
                pins = wait(conditions)
                rows.append(self.samplenum * ROW_STEP + LEVELS[pins])
                if not pins[0]:
                    conditions = in_frame
                elif conditions is in_frame:
                    conditions = after_frame
                    due = self.samplenum + GLITCH_SAMPLES
                elif conditions is after_frame and self.samplenum >= due:
                    self.draw(child.ask(rows, RESTS))
                    conditions, rows, most_rows = idle, [], MOST_ROWS
                if len(rows) >= most_rows:
                    self.draw(child.ask(rows, CONTINUES))
                    rows = []
        except EOFError:
            # Versions after 0.5 say when the capture has ended.
            self.draw(child.ask(rows, ENDS))
        except SystemError:
            # Version 0.5 is being shut down, and put() is no longer safe.
            if conditions is not idle and sys.stderr:
                print('flashtrace: decoding stopped inside a frame. '
                      '"flashtrace decode" shows such a frame too.',
                      file=sys.stderr)
            raise

    def draw(self, marks):
        for start, end, kind, content in marks:
            if kind == 'binary':
                self.put(start, end, self.out_binary, [0, bytes.fromhex(content)])
            else:
                self.put(start, end, self.out_ann, [self.classes[kind], content])

    def show_failure(self, text):
        """Covers the rest of the capture, whose length is unknown."""
        while True:
            start = self.samplenum
            length = max(1 << 20, 63 * start)
            self.draw([(start, start + length, 'error', [text])])
            self.wait({'skip': length})
