import { hasOption } from '../../shell/options.ts';
import type { Condition, Rule } from '../rule.ts';
import { anyUseOf, isDryRun, isRealRun, separately, someUsesOf, withoutOption } from '../spellings.ts';

const CHANGING_VERB =
  /^(batch-)?(create|delete|deploy|destroy|update|put|remove|terminate|stop|start|reboot|restart|reset|resize|scale|modify|attach|detach|authorize|revoke|register|deregister|upgrade|rollback|purge|patch|set|add|import|restore|submit|enable|disable|deallocate|upload|rm|up|run-instances|execute-change-set|change-resource-record-sets)(-|$)/;
const READING_VERB = /^(list|describe|get|show|read|ls|tail|help|wait|logs?|start-query)(-|$)/;
const LOCAL_COMMAND_GROUP =
  /^(config|configure|auth|components|account|extension|sso|help|topic|emulators|kubeconfig|update-kubeconfig)$/;

/** A cloud CLI has its verb after any number of command groups, as in `gcloud compute instances delete`. */
const changesCloud: Condition = (args, { program }) => {
  const words = args.operands.slice(0, 5).map(({ text }) => text);
  // The first word after aws is never the verb: it names a service, and one service is called deploy.
  const verb = words.findIndex(
    (text, index) => (index > 0 || program !== 'aws') && (CHANGING_VERB.test(text) || READING_VERB.test(text)),
  );
  if (verb < 0 || isDryRun(args) || words.includes('help')) return false;
  return (
    !READING_VERB.test(words[verb] ?? '') && !words.slice(0, verb + 1).some((text) => LOCAL_COMMAND_GROUP.test(text))
  );
};

export const INFRASTRUCTURE: Rule = {
  id: 'infrastructure',
  reason: 'This changes running infrastructure.',
  operations: [
    ...'apply delete create replace patch edit scale autoscale drain cordon uncordon taint label annotate set expose run'
      .split(' ')
      .map((verb) => ({ spellings: [`kubectl ${verb}`, `oc ${verb}`], when: isRealRun })),
    ...[
      'apply',
      'destroy',
      'import',
      'taint',
      'untaint',
      'force-unlock',
      'state rm|mv|push|replace-provider',
      'workspace delete',
    ].map((verb) => anyUseOf(`terraform|tofu|terragrunt ${verb}`)),
    anyUseOf('terragrunt run-all|run apply|destroy'),
    ...separately(
      ['kubectl|oc rollout restart|undo|pause|resume', 'helm install|upgrade|uninstall|delete|del|un|rollback'],
      isRealRun,
    ),
    ...separately(['gcloud run|app|functions deploy']),
    someUsesOf('aws|gcloud|az|doctl|eksctl|kops', changesCloud),
    someUsesOf(['aws s3 rb|mb|mv', 'gsutil rm|rb|mb|mv'], isRealRun),
    someUsesOf(
      ['aws s3 cp|sync', 'gsutil cp|rsync', 'gcloud storage cp|rsync|mv'],
      (args, { argv }) =>
        !isDryRun(args) &&
        argv.findIndex(({ text }) => /^(s3|gs):/.test(text)) >= 0 &&
        args.operands.slice(1).some(({ text }) => /^(s3|gs):/.test(text)),
    ),
    ...separately(
      [
        'pulumi up|update|destroy|down|import',
        'pulumi stack rm',
        'cdk|cdktf|sam|serverless|sls|sst|fly|flyctl|vercel|netlify|wrangler|firebase|kamal|skaffold|eb|azd deploy|destroy|remove|delete|rollback',
        'cdk bootstrap',
        'sam sync',
        'wrangler publish',
        'wrangler pages|functions deploy',
        'supabase functions deploy',
        'railway|azd up|down',
        'vercel promote|rm',
        'vercel --prod',
        'fly|flyctl apps|machine|volumes destroy',
        'fly|flyctl secrets set|unset',
        'fly|flyctl scale count|vm|memory',
        'heroku apps:destroy|destroy|config:set|config:unset|ps:scale|rollback|container:release|restart',
        'helmfile apply|sync|destroy',
        'argocd app sync|delete|rollback|create',
        'flux bootstrap|uninstall|delete',
        'skaffold run',
        'nomad run|stop',
        'nomad job run|stop',
        'docker stack deploy|rm',
        'docker service create|update|rm|scale',
        'gh workflow run|enable|disable',
        'gh secret|variable set|delete',
      ],
      isRealRun,
    ),
    someUsesOf('vercel', (args) => args.operands.length === 0 && !hasOption(args, '-v -h --version')),
    ...separately(
      ['ansible-playbook'],
      withoutOption('-C --check --syntax-check --list-tasks --list-hosts --list-tags'),
    ),
  ],
};
