using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace ZikaCluster.Reports.Files;

/// <summary>One result table: commas, decimal points and numbers that read back exactly, in any locale.</summary>
internal sealed class CsvTable : IDisposable
{
    private readonly CsvWriter _csv;

    public CsvTable(Stream stream, IEnumerable<string> columns)
    {
        _csv = new CsvWriter(
            new StreamWriter(stream, bufferSize: 1 << 16),
            new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n" }
        );
        foreach (string column in columns)
        {
            Text(column);
        }

        End();
    }

    public static IEnumerable<string> StatisticsColumns(Overview overview) =>
        ["mean", "sd", .. overview.Levels.Select(level => $"q{Format(level)}")];

    /// <summary>A spreadsheet would run text that starts like a formula, so an apostrophe goes before it.</summary>
    public CsvTable Text(string text)
    {
        _csv.WriteField(text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? $"'{text}" : text);
        return this;
    }

    public CsvTable Texts(params ReadOnlySpan<string> texts)
    {
        foreach (string text in texts)
        {
            Text(text);
        }

        return this;
    }

    public CsvTable Number(double value)
    {
        _csv.WriteField(Format(value), shouldQuote: false);
        return this;
    }

    public CsvTable Numbers(IList<double> values)
    {
        for (int i = 0; i < values.Count; i++)
        {
            Number(values[i]);
        }

        return this;
    }

    public CsvTable Statistics(Statistics statistics) =>
        Number(statistics.Mean).Number(statistics.Sd).Numbers(statistics.Quantiles);

    public void End() => _csv.NextRecord();

    public void Dispose() => _csv.Dispose();

    // Adding zero turns −0 into 0.
    private static string Format(double value) =>
        double.IsFinite(value) ? (value + 0.0).ToString(CultureInfo.InvariantCulture).Replace('E', 'e') : "";
}
