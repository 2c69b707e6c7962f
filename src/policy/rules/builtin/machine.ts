import { hasOption } from '../../shell/options.ts';
import type { Rule } from '../rule.ts';
import { anyUseOf, separately, someUsesOf, withOption, withoutOption } from '../spellings.ts';

export const PRIVILEGE: Rule = {
  id: 'privilege',
  reason: "This acts with another user's rights, or changes who has them.",
  operations: [
    // Only the first argument is checked, since later options may belong to the command that sudo runs.
    {
      spellings: ['sudo', 'doas', 'sudo-rs'],
      when: (_, { argv }) =>
        !/^(-[lVkK]|--list|--version|--help)$/.test(argv[1]?.text ?? '') || (argv[1]?.text === '-k' && argv.length > 2),
    },
    ...separately([
      'su|pkexec|run0|runuser|sudoedit|gosu|visudo|setcap|passwd|chpasswd|gpasswd|useradd|usermod|userdel|adduser|deluser|groupadd|shutdown|reboot|poweroff',
    ]),
    someUsesOf('chmod', ({ operands }) =>
      /^[ugoa]*[+=][rwx]*s|^0?[2467][0-7]{3}$|^0?777$/.test(operands[0]?.text ?? ''),
    ),
    someUsesOf('chown', ({ operands }) => /^(root|0)(:|$)/.test(operands[0]?.text ?? '')),
  ],
};

const FILE_SYSTEMS = ['ext2', 'ext3', 'ext4', 'xfs', 'btrfs', 'vfat', 'fat', 'msdos', 'exfat', 'ntfs', 'f2fs'];

export const DISK: Rule = {
  id: 'disk',
  reason: 'This can erase a disk, or data beyond recovery.',
  operations: [
    {
      ...anyUseOf(
        'mkfs|mke2fs|mkswap|mkdosfs|mkntfs|newfs|newfs_apfs|newfs_hfs',
        ...FILE_SYSTEMS.map((type) => `mkfs.${type}`),
      ),
      when: withoutOption('-V'),
    },
    ...separately(
      ['fdisk|sfdisk|cfdisk|gdisk|sgdisk|parted'],
      (args) =>
        !hasOption(args, '-l --list -p --print --dump --help --version') && args.operands.at(-1)?.text !== 'print',
    ),
    someUsesOf('wipefs', withOption('-a --all -o --offset')),
    ...separately(['shred|blkdiscard|lvremove|vgremove|pvremove|pvcreate|lvreduce'], withoutOption('-V')),
    ...separately([
      'cryptsetup luksFormat|erase|luksErase',
      'zpool|zfs destroy',
      'zpool create',
      'nvme format|sanitize',
      'mdadm --create|--zero-superblock',
    ]),
    someUsesOf('diskutil', ({ operands }) =>
      operands.slice(0, 2).some(({ text }) => /^(erase|secureErase|partition|zero|random|reformat|delete)/i.test(text)),
    ),
  ],
  paths: ['/dev/{sd,hd,vd,xvd,nvme,mmcblk,disk,rdisk,md,dm-,loop,mapper}*'],
};
