import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Jobs1798174800000 implements MigrationInterface {
  readonly name = 'Jobs1798174800000';

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE streams ADD ordered boolean NOT NULL DEFAULT false;

      CREATE TABLE jobs (
        id uuid PRIMARY KEY,
        name text NOT NULL UNIQUE,
        group_name text REFERENCES groups,
        spec json NOT NULL,
        datasources text[] NOT NULL,
        suspended boolean NOT NULL,
        next_run_at timestamptz,
        keep_runs bigint NOT NULL,
        keep_ms bigint NOT NULL,
        version integer NOT NULL,
        created_at timestamptz NOT NULL DEFAULT now(),
        updated_at timestamptz NOT NULL DEFAULT now()
      );

      -- What a job's sources remember from one run to the next.
      CREATE TABLE job_memory (
        job_id uuid REFERENCES jobs ON DELETE CASCADE,
        key text,
        memory json NOT NULL,
        PRIMARY KEY (job_id, key)
      );

      -- Whoever changes a run's work in a transaction locks the run first.
      CREATE TABLE runs (
        id uuid PRIMARY KEY,
        -- The run of a deleted job stays until its sinks have let go of it.
        job_id uuid REFERENCES jobs ON DELETE SET NULL,
        job_name text NOT NULL,
        -- The job as it was, with its datasources filled in and its secrets sealed.
        spec json NOT NULL,
        identity text NOT NULL,
        tags text[] NOT NULL,
        trigger text NOT NULL,
        state text NOT NULL DEFAULT 'queued',
        ending text,
        -- What its conductor stores, whether its parts may run, and how many at once.
        record json,
        loading boolean NOT NULL DEFAULT false,
        parallelism integer NOT NULL DEFAULT 1,
        resumable boolean NOT NULL DEFAULT false,
        partial boolean NOT NULL DEFAULT false,
        error json,
        summary json,
        log_lines bigint NOT NULL DEFAULT 0,
        cpu_seconds double precision NOT NULL DEFAULT 0,
        peak_memory_bytes bigint NOT NULL DEFAULT 0,
        -- How long it ran before it was last resumed.
        earlier_seconds double precision NOT NULL DEFAULT 0,
        created_at timestamptz NOT NULL DEFAULT clock_timestamp(),
        started_at timestamptz,
        running_since timestamptz,
        ended_at timestamptz
      );
      CREATE UNIQUE INDEX runs_never_overlap ON runs (job_id) WHERE state IN ('queued', 'running');
      CREATE INDEX ON runs (job_id, created_at);
      CREATE INDEX ON runs (created_at);
      CREATE INDEX ON runs (id) WHERE loading;

      -- What workers do for a run: conduct it, run one of its parts, or call a hook.
      -- Its state is open, done or failed. Its lease is holder, epoch and expires_at.
      CREATE TABLE work (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        run_id uuid NOT NULL REFERENCES runs ON DELETE CASCADE,
        kind text NOT NULL,
        state text NOT NULL DEFAULT 'open',
        payload json,
        error json,
        attempts integer NOT NULL DEFAULT 0,
        memory_bytes bigint NOT NULL DEFAULT 0,
        holder uuid,
        plan_key bytea,
        epoch bigint NOT NULL DEFAULT 0,
        expires_at timestamptz NOT NULL DEFAULT now(),
        created_at timestamptz NOT NULL DEFAULT now(),
        -- For a part.
        number bigint,
        sink integer,
        lane text,
        endless boolean NOT NULL DEFAULT false,
        info json,
        touched boolean NOT NULL DEFAULT false,
        rejected bigint NOT NULL DEFAULT 0,
        progress json
      );
      CREATE INDEX ON work (run_id, kind, state, number);
      CREATE INDEX ON work (kind) WHERE state = 'open';

      -- What could start now. The manager offers it, and a worker takes it only while it is still here.
      CREATE VIEW ready_work AS
        SELECT work.id, run_id, kind, tags, work.created_at AS since, number FROM work JOIN runs ON runs.id = run_id
        WHERE work.state = 'open' AND expires_at <= now() AND (kind <> 'part' OR (endless AND loading))
      UNION ALL
        SELECT part.id, runs.id, 'part', tags, runs.created_at, number FROM runs, LATERAL (
          SELECT id, number FROM (
            SELECT id, number, lane, expires_at, row_number() OVER (PARTITION BY lane ORDER BY number) AS turn
            FROM work WHERE run_id = runs.id AND kind = 'part' AND state = 'open' AND NOT endless
          ) AS open WHERE expires_at <= now() AND (lane IS NULL OR turn = 1) ORDER BY number
          LIMIT greatest(0, parallelism - (
            SELECT count(*) FROM work
            WHERE run_id = runs.id AND kind = 'part' AND state = 'open' AND NOT endless
              AND holder IS NOT NULL AND expires_at > now()
          ))
        ) AS part
        WHERE loading AND NOT EXISTS (SELECT FROM work WHERE run_id = runs.id AND kind = 'part' AND state = 'failed');

      -- Once a run is judged to have shown no rows, a frozen worker that wakes must not commit its first.
      CREATE FUNCTION fence_lapsed_parts(run uuid) RETURNS void LANGUAGE sql AS $$
        UPDATE work SET holder = NULL, plan_key = NULL, epoch = epoch + 1
        WHERE run_id = run AND kind = 'part' AND state = 'open' AND holder IS NOT NULL AND expires_at <= now()
      $$;

      -- For the parts whose sink keeps no checkpoints in its target.
      CREATE TABLE work_checkpoints (
        work_id uuid REFERENCES work ON DELETE CASCADE,
        key text,
        value json NOT NULL,
        PRIMARY KEY (work_id, key)
      );

      CREATE TABLE run_logs (
        run_id uuid REFERENCES runs ON DELETE CASCADE,
        number bigint,
        at timestamptz NOT NULL DEFAULT clock_timestamp(),
        level text NOT NULL,
        node text NOT NULL,
        message text NOT NULL,
        PRIMARY KEY (run_id, number)
      );

      -- Numbering by the run's row makes lines appear in order, so a follower misses none. The last 10,000 are kept.
      CREATE FUNCTION log_to_run(run uuid, severity text, writer text, line text) RETURNS void LANGUAGE sql AS $$
        WITH counted AS (UPDATE runs SET log_lines = log_lines + 1 WHERE id = run RETURNING log_lines),
        dropped AS (DELETE FROM run_logs USING counted WHERE run_id = run AND number = log_lines - 10000)
        INSERT INTO run_logs (run_id, number, level, node, message)
        SELECT run, log_lines, severity, writer, left(line, 10000) FROM counted
      $$;

      CREATE TABLE run_rejects (
        run_id uuid REFERENCES runs ON DELETE CASCADE,
        part bigint,
        number bigint,
        reject json NOT NULL,
        PRIMARY KEY (run_id, part, number)
      );

      CREATE TABLE run_samples (
        run_id uuid REFERENCES runs ON DELETE CASCADE,
        at timestamptz DEFAULT clock_timestamp(),
        rows bigint NOT NULL,
        cpu_seconds double precision NOT NULL,
        memory_bytes bigint NOT NULL,
        PRIMARY KEY (run_id, at)
      );
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE streams DROP ordered;
      DROP VIEW ready_work;
      DROP FUNCTION log_to_run, fence_lapsed_parts;
      DROP TABLE run_samples, run_rejects, run_logs, work_checkpoints, work, runs, job_memory, jobs`);
  }
}
