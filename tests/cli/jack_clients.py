"""JACK clients for tests: a source of known samples and MIDI, and a recorder that keeps both on one time line."""

import ctypes
import threading
from ctypes import POINTER, c_char_p, c_float, c_int, c_size_t, c_uint32, c_ulong, c_void_p

import numpy as np

AUDIO, MIDI = b"32 bit float mono audio", b"8 bit raw midi"
INPUT, OUTPUT = 1, 2
NO_START_SERVER, SERVER_NAME = 1, 4
CAPTURE, PLAYBACK = 0, 1
PROCESS = ctypes.CFUNCTYPE(c_int, c_uint32, c_void_p)


class MidiEvent(ctypes.Structure):
    _fields_ = [("time", c_uint32), ("size", c_size_t), ("buffer", c_void_p)]


jack = ctypes.CDLL("libjack.so.0")
for name, result, *arguments in (
        ("client_open", c_void_p, c_char_p, c_int, c_void_p), ("client_close", c_int, c_void_p),
        ("activate", c_int, c_void_p),
        ("set_process_callback", c_int, c_void_p, PROCESS, c_void_p),
        ("port_register", c_void_p, c_void_p, c_char_p, c_char_p, c_ulong, c_ulong),
        ("port_by_name", c_void_p, c_void_p, c_char_p), ("port_get_buffer", c_void_p, c_void_p, c_uint32),
        ("port_get_latency_range", None, c_void_p, c_int, c_void_p),
        ("connect", c_int, c_void_p, c_char_p, c_char_p), ("midi_clear_buffer", None, c_void_p),
        ("midi_event_write", c_int, c_void_p, c_uint32, c_char_p, c_size_t),
        ("midi_get_event_count", c_uint32, c_void_p), ("midi_event_get", c_int, c_void_p, c_void_p, c_uint32)):
    getattr(jack, f"jack_{name}").restype = result
    getattr(jack, f"jack_{name}").argtypes = arguments


def samples_of(port, frames):
    return np.ctypeslib.as_array(ctypes.cast(jack.jack_port_get_buffer(port, frames), POINTER(c_float)), (frames,))


class Client:
    def __init__(self, server, name):
        self.name = name
        self.handle = jack.jack_client_open(name.encode(), NO_START_SERVER | SERVER_NAME, None, server.encode())
        assert self.handle, f"{name} could not reach the server"
        self.position = 0

    def __enter__(self):
        def on_period(frames, _):
            self.process(frames)
            self.position += frames
            return 0

        self.callback = PROCESS(on_period)
        jack.jack_set_process_callback(self.handle, self.callback, None)
        jack.jack_activate(self.handle)
        return self

    def __exit__(self, *_):
        jack.jack_client_close(self.handle)

    def process(self, frames):
        pass

    def port(self, name, kind, flags):
        return jack.jack_port_register(self.handle, name.encode(), kind, flags, 0)

    def connect(self, source, destination):
        assert jack.jack_connect(self.handle, source.encode(), destination.encode()) == 0, (source, destination)

    def latency(self, port, mode):
        bounds = (c_uint32 * 2)()
        jack.jack_port_get_latency_range(jack.jack_port_by_name(self.handle, port.encode()), mode, bounds)
        return bounds[1]


class Source(Client):
    """`source:audio` is a ramp that never repeats in a test. `source:midi` has a note every 1,001 frames."""

    STEP = 2.0 ** -24

    def __init__(self, server):
        super().__init__(server, "source")
        self.audio, self.midi = self.port("audio", AUDIO, OUTPUT), self.port("midi", MIDI, OUTPUT)

    def process(self, frames):
        samples_of(self.audio, frames)[:] = np.arange(self.position, self.position + frames) * self.STEP
        buffer = jack.jack_port_get_buffer(self.midi, frames)
        jack.jack_midi_clear_buffer(buffer)
        for offset in range(-self.position % 1001, frames, 1001):
            jack.jack_midi_event_write(buffer, offset, bytes([0x90, (self.position + offset) // 1001 % 127 + 1, 99]), 3)


class Recorder(Client):
    """Once it is connected to the ports, record() gives their samples, and their events as (frame, bytes)."""

    def __init__(self, server, audio, midi=()):
        super().__init__(server, "recorder")
        self.sources = [*audio, *midi]
        self.audio = [self.port(str(index), AUDIO, INPUT) for index in range(len(audio))]
        self.midi = [self.port(str(len(audio) + index), MIDI, INPUT) for index in range(len(midi))]
        self.wanted, self.done = 0, threading.Event()

    def record(self, frames, patience, lead_in=8192):
        for index, source in enumerate(self.sources):
            self.connect(source, f"recorder:{index}")
        self.periods, self.events = [], [[] for _ in self.midi]
        self.filled = -lead_in
        self.wanted = frames
        assert self.done.wait(patience), "the server has stopped"
        return np.concatenate(self.periods, axis=1), self.events

    def process(self, frames):
        if not self.wanted or self.done.is_set():
            return
        if self.filled < 0:
            self.filled = min(self.filled + frames, 0)
            return
        self.periods.append(np.array([samples_of(port, frames) for port in self.audio]))
        for port, events in zip(self.midi, self.events):
            buffer, event = jack.jack_port_get_buffer(port, frames), MidiEvent()
            for index in range(jack.jack_midi_get_event_count(buffer)):
                jack.jack_midi_event_get(ctypes.byref(event), buffer, index)
                events.append((self.filled + event.time, ctypes.string_at(event.buffer, event.size)))
        self.filled += frames
        if self.filled >= self.wanted:
            self.done.set()
