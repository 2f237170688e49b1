#!/usr/bin/env bash
# guest_test.sh KERNEL_FOLDER PART: boots Debian's kernel under QEMU, with no network, and runs that
# part of guest_inside.sh on this machine's own files, read-only.
set -euo pipefail
kernel=$1
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
version=$(basename "$kernel"/lib/modules/*)

mkdir -p "$work"/{out,root/{bin,dev,host,modules}}
cp /bin/busybox "$work/root/bin"
for module in virtio_pci 9pnet_virtio 9p vhci-hcd snd-usb-audio snd-seq-midi usbmon dummy_hcd usb_f_midi; do
  /sbin/modprobe -C /dev/null -d "$kernel" -S "$version" --show-depends "$module"
done | awk '$1 == "insmod" && !seen[$2]++ { print $2 }' | {
  number=100
  while read -r file; do cp "$file" "$work/root/modules/$((number++)).ko"; done
}

cat >"$work/root/init" <<END
#!/bin/busybox sh
export PATH=/bin
/bin/busybox --install -s /bin
for module in /modules/*; do insmod \$module; done
share='-t 9p -o trans=virtio,version=9p2000.L,msize=512000'
mount \$share,ro,cache=loose host /host
mount -t proc proc /host/proc
mount -t sysfs sys /host/sys
mount -t configfs config /host/sys/kernel/config
mount -t devtmpfs dev /host/dev
mount -t tmpfs run /host/run
mkdir /host/run/out
mount \$share out /host/run/out
ip link set lo up
ln -s /proc/self/fd /host/dev/fd
chroot /host /usr/bin/env PATH='$PATH:/usr/sbin' bash '$here/guest_inside.sh' $2 </host/dev/null >/host/run/out/log 2>&1
echo \$? >/host/run/out/status
poweroff -f
END
chmod +x "$work/root/init"
(cd "$work/root" && find . | cpio --quiet -o -H newc) >"$work/initramfs"

timeout 560 qemu-system-x86_64 -nographic -nic none -no-reboot -m 1024 \
  -kernel "$kernel/boot/vmlinuz-$version" -initrd "$work/initramfs" \
  -append 'console=ttyS0 quiet panic=-1 mitigations=off' \
  -virtfs local,path=/,mount_tag=host,security_model=none,readonly=on,multidevs=remap \
  -virtfs "local,path=$work/out,mount_tag=out,security_model=none" </dev/null >"$work/console" 2>&1 || true
cat "$work/out/log" || true
[[ -f $work/out/status ]] || { tail -n 40 "$work/console"; exit 1; }
exit "$(<"$work/out/status")"
