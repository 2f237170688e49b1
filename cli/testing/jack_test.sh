#!/usr/bin/env bash
# midi: targets through RtMidi, on a JACK server of its own that needs no sound card.
work=$(mktemp -d)
. "$(dirname "$0")/common.sh"
trap 'stop_all; rm -rf "$work"' EXIT
export JACK_DEFAULT_SERVER=sysexbench-test-$$ JACK_NO_START_SERVER=1 JACK_NO_AUDIO_RESERVATION=1
board=(--target midi:jack/board --rate 50000 --tolerance 150)

if [[ ! -e /dev/snd/seq ]]; then
  check "with no MIDI system, it says what to do" says '^sysexbench: .*no MIDI system.*jackd' sysexbench ports
fi
start_jack() {
  # Synchronous, so that a busy machine delays a cycle rather than dropping it.
  start jackd.log jackd -r -S -t 1000 -n "$JACK_DEFAULT_SERVER" -d dummy -p 256
  jack=$last
  eventually jack_lsp || exit 1
}
start_jack
serve() {
  start serve.log sysexbench serve --system jack --name board --storage "$work/memory" --store flash
  server=$last
  eventually grep -q Serving "$work/serve.log"
}
serve

start lamp.log sysexbench serve --system jack --name lamp --target exec:lamp
eventually grep -q Serving "$work/lamp.log"
check "firmware on the host is served" says 'F0 7D 4D 00 F7' sysexbench send F0 7D 4C 40 F7 --target midi:jack/lamp
stop "$last"

check "ports lists four cables" says 'cable 3 +in, out' sysexbench ports
check "identify" says 'mios32 +system +MIOS32' sysexbench identify "${board[@]}" --cable 2

restores() {
  printf 'F0 00 00 7E 7F 02 00 05 %s F7\n' "$(printf '2A %.0s' {1..256})" >"$work/one.txt"
  sysexbench patch put "$work/one.txt" "${board[@]}" &&
    sysexbench patch backup "$work/ports.syx" "${board[@]}" &&
    sysexbench patch backup "$work/file.syx" --storage "$work/memory" &&
    cmp "$work/ports.syx" "$work/file.syx" && grep -q '\*\*\*\*' "$work/ports.syx"
}
check "a patch is written, and the bank backed up" restores

conforms() {
  cp "$work/memory" "$work/before"
  sysexbench conform "${board[@]}" >"$work/conform.log"
  local status=$?
  cat "$work/conform.log"
  ((status == 0)) && grep -Eq 'cases: [89][0-9] pass' "$work/conform.log" && cmp "$work/memory" "$work/before"
}
check "the suite's message-level cases pass, and leave the patches alone" conforms
tail -n 1 "$work/conform.log"
check "the fuzzer passes" sysexbench fuzz "${board[@]}" --cases 8 --out "$work/failures"
check "the loopback is off again" says 'Identity Reply' sysexbench send F0 7E 7F 06 01 F7 "${board[@]}"
check "4,104 bytes come back" comes_back 4104 "${board[@]}"
check "100,000 bytes, more than JACK's ring, come back" comes_back 100000 "${board[@]}"

start monitor.log sysexbench monitor "${board[@]}" --record "$work/live.pcapng"
monitor=$last
eventually grep -q watching "$work/monitor.log"
start send.log sysexbench send "$work/100000.syx" --target midi:jack/board
sender=$last
sleep 2
stop "$server"
wait "$sender"
check "unplugging in mid-message is reported" test $? = 1
check "  in words" grep 'unplugged before all had been sent' "$work/send.log"
check "the monitor notices" eventually grep unplugged "$work/monitor.log"
serve
check "and reconnects" eventually grep 'connected again' "$work/monitor.log"
sysexbench identify "${board[@]}" >/dev/null
check "and shows traffic, decoded" eventually grep 'MidiMind identity' "$work/monitor.log"
check "its recording is whole while it runs" says 'MidiMind identity' sysexbench replay "$work/live.pcapng"
check "and opens in Wireshark" says 'f07d00010101' tshark -r "$work/live.pcapng" -T fields -e usbaudio.sysex.reassembled.data

has_ended() { ! kill -0 "$1"; }
has_reconnected() { (($(grep -c 'connected again' "$work/monitor.log") == $1)); }
reconnections=1
for signal in KILL TERM; do
  start send.log sysexbench send "$work/100000.syx" --target midi:jack/board --rate 20000
  sender=$last
  sleep 2
  stop "$jack" $signal
  check "when JACK ends by $signal, a sender ends" eventually has_ended "$sender"
  stop "$sender" KILL
  check "  and reports it" test $? = 1
  check "  serve ends" eventually has_ended "$server"
  stop "$server" KILL
  check "  with an error" test $? = 2
  check "  in words" grep 'JACK server has stopped' "$work/serve.log"
  start_jack
  serve
  check "  the monitor finds the next server" eventually has_reconnected $((++reconnections))
done
stop "$monitor"
check "  and ends in good order" test $? = 0

start bridge.log sysexbench serve --bridge jack/board
eventually grep -q Serving "$work/bridge.log"
check "a bridged device answers what the ports say" says 'Identity Reply' \
  sysexbench send F0 7E 7F 06 01 F7 --loopback on "${board[@]}"
exit $((failures != 0))
