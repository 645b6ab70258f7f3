namespace ZikaCluster.Models.Tables;

/// <summary>
/// A file whose bytes are at hand, on a disk or in a request. Only a small and plain one is held as text. A table is read from
/// the bytes, and what was read is remembered, so that no more than that need be sent or stored.
/// </summary>
internal sealed record UserFile : SourceFile
{
    // UTF-16 takes two bytes a letter.
    private const int MostBytesAsText = (2 * Limits.FileBytes) + 2;

    private readonly Dictionary<string, TableReading> _readings = [];
    private bool _keepsText;

    private UserFile(SourceFile text, Func<Stream> open)
        : base(text) => Open = open;

    public Func<Stream> Open { get; }

    private bool IsSmall { get; init; }

    public static UserFile Of(string name, byte[] bytes) => Of(name, () => new MemoryStream(bytes, writable: false));

    public static UserFile Of(string name, Func<Stream> open)
    {
        using Stream stream = open();
        using var reader = new BinaryReader(stream);
        bool isKnownToBeLarge = stream.CanSeek && stream.Length > MostBytesAsText;
        long expected = stream.CanSeek ? stream.Length : MostBytesAsText;
        byte[] bytes = isKnownToBeLarge ? [] : reader.ReadBytes((int)expected + 1);
        bool isSmall = !isKnownToBeLarge && stream.ReadByte() < 0;
        if (!isSmall)
        {
            // A pipe or a device cannot be read again.
            Func<Stream> again = isKnownToBeLarge ? open : () =>
                throw new RefusalException(Place.StartOf(name), Findings.FileTooLarge());
            return new UserFile(new SourceFile(name, "") { Remark = Findings.FileTooLarge() }, again);
        }

        SourceFile text = Streams.PackingOf(bytes) == Packing.None
            ? TextDecoder.Decode(name, bytes)
            : new SourceFile(name, "") { Remark = Findings.NotText() };
        return new UserFile(text, () => new MemoryStream(bytes, writable: false)) { IsSmall = true };
    }

    /// <summary>For a reader that needs the text itself, as that of a table of cells does.</summary>
    public void KeepText() => _keepsText = true;

    public void Remember(string use, TableReading reading) => _readings[use] = reading;

    /// <summary>
    /// The file as it is sent and stored. One that is small and was read whole stays whole, since arms that are added later may
    /// read its other columns. Null if it is neither text nor a table that was read.
    /// </summary>
    public string? Condensed()
    {
        bool isText = Remark?.Severity != Severity.Error;
        if (_readings.Count == 0 || _keepsText)
        {
            return isText ? Text : null;
        }

        bool wasReadWhole = IsSmall && _readings.Values.All(reading => reading is { IsOfWholeFile: true, Values: not null });
        string? whole = null;
        if (wasReadWhole)
        {
            whole = isText ? Text : WorkbookAsText();
        }

        return whole is { Length: <= Limits.FileBytes } ? whole : Extract.Write(_readings);
    }

    // A sheet that was not read may be damaged.
    private string? WorkbookAsText()
    {
        try
        {
            return Workbook.AsText(new SheetFinder(Name, encoding: null).In(Open));
        }
        catch (RefusalException)
        {
            return null;
        }
    }
}
