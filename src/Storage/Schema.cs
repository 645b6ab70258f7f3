namespace ZikaCluster.Storage;

/// <summary>The tables, as a list of migrations. A released migration never changes: add another.</summary>
internal static class Schema
{
    private static readonly string[] Migrations =
    [
        """
            CREATE TABLE jobs (
                id TEXT PRIMARY KEY,
                name TEXT NOT NULL,
                total BIGINT NOT NULL,
                created BIGINT NOT NULL,
                ended BIGINT,
                state BIGINT NOT NULL,
                done BIGINT NOT NULL DEFAULT 0,
                failed BIGINT NOT NULL DEFAULT 0,
                resumed BIGINT NOT NULL DEFAULT 0,
                cached BIGINT NOT NULL DEFAULT 0,
                error TEXT NOT NULL DEFAULT '',
                fingerprint TEXT NOT NULL);
            CREATE INDEX jobs_by_age ON jobs (created, id);
            CREATE INDEX jobs_by_state ON jobs (state);
            CREATE TABLE job_documents (
                job TEXT PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
                request TEXT NOT NULL,
                manifest TEXT NOT NULL);
            CREATE TABLE computations (
                id TEXT PRIMARY KEY,
                key TEXT NOT NULL,
                failed BIGINT);
            CREATE INDEX computations_by_key ON computations (key);
            CREATE TABLE job_computations (
                job TEXT NOT NULL REFERENCES jobs ON DELETE CASCADE,
                computation TEXT NOT NULL REFERENCES computations,
                PRIMARY KEY (job, computation));
            CREATE INDEX jobs_by_computation ON job_computations (computation);
            CREATE TABLE chunks (
                computation TEXT NOT NULL REFERENCES computations ON DELETE CASCADE,
                kind TEXT NOT NULL,
                position BIGINT NOT NULL,
                data BYTEA NOT NULL,
                PRIMARY KEY (computation, kind, position));
            """,
        """
            CREATE TABLE tracks (
                track TEXT PRIMARY KEY,
                latest TEXT NOT NULL);

            CREATE TABLE versions (
                track TEXT NOT NULL REFERENCES tracks,
                number BIGINT NOT NULL,
                job TEXT NOT NULL UNIQUE REFERENCES jobs,
                summary TEXT NOT NULL,
                PRIMARY KEY (track, number));
            """,
        "ALTER TABLE jobs ADD COLUMN error_code TEXT NOT NULL DEFAULT '';",
        "ALTER TABLE jobs ADD COLUMN starts BIGINT NOT NULL DEFAULT 0;",
    ];

    public static int Version => Migrations.Length;

    public static void RefuseNewer(long version, string where)
    {
        if (version > Version)
        {
            throw new StoreException(
                $"{where} was written by a newer release (schema {version}; this one reads up to {Version}). "
                    + "It is untouched; upgrade ZikaCluster, or use another store",
                isTransient: false
            );
        }
    }

    /// <summary>Brings the tables from a version to the current one. The caller holds the write lock.</summary>
    public static void Migrate(Sql sql, long from)
    {
        foreach (string migration in Migrations.Skip((int)from))
        {
            sql.Execute(migration);
        }
    }
}
