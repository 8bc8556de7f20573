"""The flashtrace process that does the decoding. Its side is child.ts."""

import json
import os
import subprocess
import sys
from array import array

VERSION = 1
# What follows a request's rows.
CONTINUES, RESTS, ENDS = range(3)
# A request must fit the smallest pipe, 4,096 bytes, so that no write blocks.
MOST_ROWS = 500

# In Linux's stat file, counted from the field after the name.
CORE_FIELD = 36

WINDOWS = os.name == 'nt'
CREATE_NO_WINDOW = 0x08000000
REINSTALL = 'Run "flashtrace plugin sigrok" again, then restart this program.'


class Failure(Exception):
    """Its text says what happened, and what to do."""


class Child:
    def __init__(self, setup):
        # The read end stays open here too. libsigrokdecode leaves SIGPIPE
        # fatal, so a write to a child that has died would end the program.
        self.read_end, self.requests = os.pipe()
        try:
            self.process = self.spawn(dict(setup, version=VERSION))
        except (OSError, ValueError) as error:
            self.close_pipe()
            raise Failure("can't start: {}. {}".format(error, REINSTALL))

    def spawn(self, setup):
        path = os.path.join(os.path.dirname(__file__), 'command.json')
        with open(path, encoding='utf-8') as file:
            command = json.load(file)
        for part in command:
            os.stat(part)
        return subprocess.Popen(
            command + [json.dumps(setup)],
            stdin=self.read_end,
            stdout=subprocess.PIPE,
            # A desktop program may have no standard error to pass on, or on
            # Windows one whose handle is invalid.
            stderr=None if sys.stderr and not WINDOWS else subprocess.DEVNULL,
            creationflags=CREATE_NO_WINDOW if WINDOWS else 0)

    def ask(self, rows, then):
        """Sends rows, and gives what is to be drawn."""
        os.write(self.requests, array('d', [len(rows), then] + rows))
        line = self.process.stdout.readline()
        if not line.endswith(b'\n'):
            raise Failure('the decoding process has stopped. ' + REINSTALL)
        try:
            reply = json.loads(line.decode('utf-8'))
        except ValueError:
            raise Failure('Node printed text of its own. Unset NODE_OPTIONS.')
        if isinstance(reply, str):
            raise Failure(reply)
        return reply

    def share_core(self):
        """Keeps this thread and the child's main one on one core.

        They only ever take turns, and waking another core for each frame
        takes longer than the frame does. Node's other threads stay free.
        """
        try:
            with open('/proc/thread-self/stat', 'rb') as file:
                core = int(file.read().rpartition(b')')[2].split()[CORE_FIELD])
            for thread in (0, self.process.pid):
                os.sched_setaffinity(thread, [core])
        except (AttributeError, IndexError, OSError, ValueError):
            pass

    def close(self):
        self.close_pipe()
        self.process.kill()
        self.process.stdout.close()
        self.process.wait()

    def close_pipe(self):
        os.close(self.read_end)
        os.close(self.requests)
