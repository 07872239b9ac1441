"""usage: drop.py WINDOW_ID URI. Drops a file on an X11 window by the XDND protocol, which xdotool does not speak."""
import ctypes
import struct
import sys
from ctypes import c_char_p, c_long, c_ulong, c_void_p

SELECTION_REQUEST, SELECTION_NOTIFY, CLIENT_MESSAGE = 30, 31, 33
EVENT_SIZE = 24 * ctypes.sizeof(c_long)
HEAD = "iLiP"  # Every event starts with its type, serial, whether it was sent, and display.

x11 = ctypes.CDLL("libX11.so.6")
x11.XOpenDisplay.restype = c_void_p
display = c_void_p(x11.XOpenDisplay(None))


def call(name, *arguments):
    function = getattr(x11, name)
    function.restype = c_ulong
    return function(display, *(c_long(each) if isinstance(each, int) else each for each in arguments))


def atom(name):
    return call("XInternAtom", c_char_p(name.encode()), 0)


def send(window, kind, layout, *fields):
    event = struct.pack(HEAD + layout, kind, 0, 1, 0, *fields).ljust(EVENT_SIZE, b"\0")
    call("XSendEvent", window, 0, 0, event)


target, uri = int(sys.argv[1]), sys.argv[2].encode() + b"\r\n"
source = call("XCreateSimpleWindow", call("XDefaultRootWindow"), 0, 0, 1, 1, 0, 0, 0)
call("XSetSelectionOwner", atom("XdndSelection"), source, 0)
for message, data in [("XdndEnter", (5 << 24, atom("text/uri-list"), 0, 0)),
                      ("XdndPosition", (0, 10 << 16 | 10, 0, atom("XdndActionCopy"))), ("XdndDrop", (0, 0, 0, 0))]:
    send(target, CLIENT_MESSAGE, "LLi5l", target, atom(message), 32, source, *data)

event = ctypes.create_string_buffer(EVENT_SIZE)
while struct.unpack_from("i", event)[0] != SELECTION_REQUEST:
    call("XNextEvent", event)
requestor, selection, wanted, prop, when = struct.unpack_from(HEAD + "6L", event)[5:]
call("XChangeProperty", requestor, prop, wanted, 8, 0, uri, len(uri))
send(requestor, SELECTION_NOTIFY, "5L", requestor, selection, wanted, prop, when)

# Waiting for the answer keeps this window alive for as long as the target may write to it.
while struct.unpack_from(HEAD + "LL", event)[5] != atom("XdndFinished"):
    call("XNextEvent", event)
