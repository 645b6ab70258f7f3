using ZikaCluster.Storage;

namespace ZikaCluster.Tests.Storage;

public sealed class PostgresStoreTests(Postgres postgres) : StoreTests(Opener(postgres.NewDatabase())), IClassFixture<Postgres>
{
    protected override string MarkAsNewer => "INSERT INTO schema_version VALUES (999)";

    private static Func<Database> Opener(string url) => () => PostgresDatabase.Open(url);
}
