#!/bin/sh
# Usage: unshare --map-root-user --mount enter_root.sh ROOT WORK-FOLDER I386-EMULATOR COMMAND...
#
# Runs the command as a user without rights in ROOT, which is read-only. WORK-FOLDER is at /work there.
set -eu
root=$1 work=$2 emulator=$3
shift 3
mount --bind -o ro "$root" "$root"
for folder in dev proc sys tmp; do mount --rbind "/$folder" "$root/$folder"; done
mount --bind "$work" "$root/work"

# Some kernels are built without 32-bit programs. The rule holds only in this namespace.
if ! /lib32/ld-linux.so.2 --version >/dev/null 2>&1; then
  mount -t binfmt_misc none "$root/mnt"
  i386='\x7fELF\x01\x01\x01\x00\x00\x00\x00\x00\x00\x00\x00\x00\x02\x00\x03\x00'
  mask='\xff\xff\xff\xff\xff\xff\xff\x00\x00\x00\x00\x00\x00\x00\x00\x00\xfe\xff\xff\xff'
  printf '%s' ":i386:M::$i386:$mask:$emulator:F" >"$root/mnt/register"
fi

# The kernel refuses a new user namespace after chroot, and chroot without rights.
exec unshare --map-user=1000 --map-group=1000 --root="$root" --wd=/work "$@"
