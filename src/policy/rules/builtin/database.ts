import type { SimpleCommand } from '../../shell/model.ts';
import { contentOf } from '../../shell/output.ts';
import { programName } from '../../shell/word.ts';
import type { Rule } from '../rule.ts';
import { separately, someUsesOf, withOption } from '../spellings.ts';

const SQL_CLIENTS =
  'psql|pgcli|mysql|mariadb|mycli|sqlite3|sqlite|litecli|duckdb|sqlcmd|sqlplus|cqlsh|clickhouse|clickhouse-client|cockroach|usql|snowsql|bq|turso';
const OTHER_CLIENTS = 'mongo|mongosh|redis-cli|valkey-cli|mysqladmin|dropdb';
const DATABASE_CLIENT = new RegExp(`^(${SQL_CLIENTS}|${OTHER_CLIENTS})$`);

const DESTRUCTIVE_SQL =
  /\bdrop\s+(table|database|schema|index|view|materialized|column|constraint|keyspace|user|role|owned|type|function|trigger|sequence|extension)\b|^\s*truncate\s+[\w"`]|\bdelete\s+from\b|^\s*alter\s+table\s+\S+\s+drop\b/i;
const RESETTING_TASK =
  /^(db:(drop|reset|purge|truncate_all|schema:load|migrate:reset|rollback|wipe|migrate:undo:all)(:\w+)?|migrate:(fresh|reset|refresh|rollback)|ecto\.(drop|reset)|schema:drop|doctrine:(database|schema):drop)$/;

export const DATABASE: Rule = {
  id: 'database',
  reason: 'This drops or empties data in a database.',
  operations: [
    someUsesOf(
      [SQL_CLIENTS, OTHER_CLIENTS, 'docker|podman|docker-compose|kubectl|oc exec', 'docker compose exec|run'],
      (_, command) => destroysData(command),
    ),
    ...separately([
      'dropuser',
      'prisma migrate reset',
      'supabase db reset',
      'heroku pg:reset',
      'flyway clean',
      'liquibase dropAll|drop-all',
      'alembic downgrade',
      'dbmate drop',
      'diesel|sqlx database reset|drop',
      'dotnet ef database drop',
      'bq rm',
    ]),
    someUsesOf('prisma db push', withOption('--force-reset --accept-data-loss')),
    someUsesOf('pg_restore', withOption('-c --clean')),
    someUsesOf('mongorestore', withOption('--drop')),
    someUsesOf('rails|rake|php|artisan|mix|sequelize|sequelize-cli|typeorm|knex', ({ operands }) =>
      operands.some(({ text }) => RESETTING_TASK.test(text)),
    ),
    someUsesOf(
      'python|manage.py|django-admin',
      ({ operands }, { program }) =>
        (program !== 'python' || (operands[0]?.text.endsWith('manage.py') ?? false)) &&
        operands.some(({ text }) => /^(flush|reset_db)$/.test(text)),
    ),
  ],
};

function destroysData({ argv, stdin }: SimpleCommand): boolean {
  const words = argv.map(({ text }) => text);
  // In `docker exec`, the container may be named like a client too, so every word that names a client is tried.
  const clients = new Set(words.map(programName).filter((name) => DATABASE_CLIENT.test(name)));
  const texts = [...words.slice(1).map((text) => text.replace(/^(--\w+=|-[ceqQ](?=\S))/, '')), contentOf(stdin).text];
  return [...clients].some((client) => {
    if (client === 'dropdb') return !words.includes('--help');
    if (client === 'mysqladmin') return words.includes('drop');
    if (client.endsWith('-cli')) return texts.some((text) => /^flush(all|db)\b/im.test(text));
    if (client.startsWith('mongo')) return texts.some((text) => /\.(drop\w*|deleteMany|remove)\s*\(/.test(text));
    return texts.some(isDestructiveSql);
  });
}

function isDestructiveSql(sql: string): boolean {
  return sql
    .replace(/'[^']*'|--[^\n]*/g, ' ')
    .replace(/\s+/g, ' ')
    .split(';')
    .some(
      (statement) =>
        DESTRUCTIVE_SQL.test(statement) || (/^ ?update \S+ set /i.test(statement) && !/\bwhere\b/i.test(statement)),
    );
}
