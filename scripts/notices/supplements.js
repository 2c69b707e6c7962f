// Licences that the packages' own files leave out. The full text of each `license` is in this folder.

/** For packages that ship no licence file. The build fails on any other such package. */
export const MISSING_LICENSES = {
  '@xterm/headless': {
    about: 'This package ships no licence file. These holders are named in @xterm/xterm, from the same repository.',
    license: 'MIT',
    copyrights: [
      'Copyright (c) 2017-2019, The xterm.js authors (https://github.com/xtermjs/xterm.js)',
      'Copyright (c) 2014-2016, SourceLair Private Company (https://www.sourcelair.com)',
      'Copyright (c) 2012-2013, Christopher Jeffrey (https://github.com/chjj/)',
    ],
  },
  'yoga-layout': {
    about: 'This package ships no licence file. Its source files name this holder and this licence.',
    license: 'MIT',
    copyrights: ['Copyright (c) Meta Platforms, Inc. and affiliates.'],
  },
};

const VISUAL_STUDIO_CODE = {
  about: 'This package contains code from Visual Studio Code.',
  license: 'MIT',
  copyrights: ['Copyright (c) Microsoft Corporation. All rights reserved.'],
};

/** For other people's code that a package has copied or compiled in without the text of its licence. */
export const EMBEDDED_CODE = {
  '@nats-io/nats-core': [
    {
      about: 'This package contains code from Deno.',
      license: 'MIT',
      copyrights: ['Copyright 2018-2021 the Deno authors. All rights reserved.'],
    },
    {
      about: "This package contains code ported from Go's standard library.",
      license: 'BSD-3-Clause',
      copyrights: ['Copyright 2009 The Go Authors. All rights reserved.'],
    },
  ],
  '@xterm/addon-unicode11': [VISUAL_STUDIO_CODE],
  '@xterm/headless': [VISUAL_STUDIO_CODE],
  ink: [
    {
      about: 'This package contains code from Enquirer.',
      license: 'MIT',
      copyrights: ['Copyright (c) 2016-present, Jon Schlinkert.'],
    },
  ],
  'yoga-layout': [
    {
      about: "This package's WebAssembly and its loader contain the runtime of Emscripten.",
      license: 'MIT',
      copyrights: ['Copyright (c) 2010-2014 Emscripten authors'],
    },
  ],
};
