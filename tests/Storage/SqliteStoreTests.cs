using Microsoft.Data.Sqlite;
using ZikaCluster.Storage;

namespace ZikaCluster.Tests.Storage;

public sealed class SqliteStoreTests : StoreTests
{
    private readonly TempFolder _folder;

    public SqliteStoreTests()
        : this(new TempFolder()) { }

    private SqliteStoreTests(TempFolder folder)
        : base(() => SqliteDatabase.Open(folder.Path)) => _folder = folder;

    protected override string MarkAsNewer => "PRAGMA user_version = 999";

    [Fact]
    public async Task A_newer_file_keeps_every_byte()
    {
        using (var database = SqliteDatabase.Open(_folder.Path))
        {
            await database.Write(durable: true, sql => sql.Execute(MarkAsNewer));
        }

        SqliteConnection.ClearAllPools();
        byte[] before = await File.ReadAllBytesAsync(_folder[SqliteDatabase.FileName]);

        Assert.Throws<StoreException>(() => SqliteDatabase.Open(_folder.Path));
        Assert.Equal(before, await File.ReadAllBytesAsync(_folder[SqliteDatabase.FileName]));
    }

    public override void Dispose()
    {
        base.Dispose();
        _folder.Dispose();
    }
}
