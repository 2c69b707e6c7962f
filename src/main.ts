const [subcommand, root] = process.argv.slice(2);

if (subcommand === 'hub' && root !== undefined) {
  void import('./hub/server/run.ts').then(({ runHub }) => runHub(root));
} else {
  void import('./clients/cli/program.ts').then(({ runProgram }) =>
    runProgram(process.argv, () => import('./demo/run.ts')),
  );
}

export {};
