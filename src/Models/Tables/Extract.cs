using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace ZikaCluster.Models.Tables;

[JsonSourceGenerationOptions(
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    GenerationMode = JsonSourceGenerationMode.Metadata
)]
[JsonSerializable(typeof(Dictionary<string, TableReading>), TypeInfoPropertyName = "Readings")]
internal sealed partial class ExtractJson : JsonSerializerContext;

/// <summary>
/// What was read from a file, as text that stands in for the file: a mark, then Base64 of gzipped JSON. It holds a reading for
/// each use that a scenario makes of the file. It is stored with jobs.
/// </summary>
internal static class Extract
{
    private const string Mark = "\u001Eextract 1\n";
    private const int MostJsonBytes = 100_000_000;

    public static bool Is(SourceFile file) => file.Text.StartsWith(Mark, StringComparison.Ordinal);

    public static string Write(Dictionary<string, TableReading> readings)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            JsonSerializer.Serialize(gzip, readings, ExtractJson.Default.Readings);
        }

        return Mark + Convert.ToBase64String(packed.ToArray());
    }

    public static TableReading Read(SourceFile file, string use)
    {
        TableReading? reading = ReadAll(file.Text)?.GetValueOrDefault(use);
        if (reading is not null && IsSound(reading))
        {
            return reading;
        }

        var problems = new ProblemList();
        problems.Add(Place.StartOf(file.Name), Findings.NotInExtract());
        return new TableReading(Values: null, problems.InFileOrder(), IsOfWholeFile: false);
    }

    private static Dictionary<string, TableReading>? ReadAll(string text)
    {
        try
        {
            var packed = new MemoryStream(Convert.FromBase64String(text[Mark.Length..]));
            using var gzip = new GZipStream(packed, CompressionMode.Decompress);
            var json = new MemoryStream();
            byte[] block = new byte[1 << 16];
            int read;
            while (json.Length < MostJsonBytes && (read = gzip.Read(block)) > 0)
            {
                json.Write(block, 0, read);
            }

            ReadOnlySpan<byte> bytes = json.GetBuffer().AsSpan(0, (int)json.Length);
            return JsonSerializer.Deserialize(bytes, ExtractJson.Default.Readings);
        }
        catch (Exception error) when (error is FormatException or InvalidDataException or JsonException)
        {
            return null;
        }
    }

    // It comes from a client, which may have sent anything.
    private static bool IsSound(TableReading reading)
    {
        if (reading.Problems is null || !reading.Problems.All(IsSound))
        {
            return false;
        }

        if (reading.Values is not { } values)
        {
            return reading.Problems.Any(problem => problem.Severity == Severity.Error);
        }

        bool hasNames = values is { TimeHeadings: [.., not null], ValueHeading: not null, Sheet: not null };
        bool hasDates = values.Dates is not null && values.Dates.All(IsSound);
        return hasNames && hasDates && values.Telling is not null && values.Telling.All(IsSound);
    }

    private static bool IsSound(Problem? problem) => problem is { Place.File: not null, Message: not null };

    private static bool IsSound(TellingColumn? column) =>
        column is { Heading: not null, Values: [_, ..] } && !column.Values.Contains(null);

    private static bool IsSound(DatedValue? date) =>
        date is { Written: not null, Rows: > 0, Time: not double.NaN }
        && date.Fault is null or { Finding.Text: not null };
}
