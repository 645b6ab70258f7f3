using System.Globalization;
using System.Text;
using CsvHelper;
using ZikaCluster.Models.Cases;

namespace ZikaCluster.Benchmarks;

/// <summary>The published weekly counts of one outbreak. They are not ours to ship, so they are read from REAL_DATA.</summary>
internal sealed record RealSeries(string Name, double Population, Observation[] Rows, Period Period)
{
    public const int Horizons = 4;

    /// <summary>How many rows are known at each day that can be forecast from: from the third with cases on.</summary>
    public IEnumerable<int> Origins
    {
        get
        {
            IEnumerable<int> withCases = Enumerable.Range(0, Rows.Length).Where(row => Rows[row].Count > 0);
            int first = withCases.Skip(2).FirstOrDefault(Rows.Length) + 1;
            return Enumerable.Range(first, Math.Max(0, Rows.Length - Horizons + 1 - first));
        }
    }

    /// <summary>Empty, with a word on how to mend that, if the folder is not there.</summary>
    public static RealSeries[] All()
    {
        string folder = Path.Combine(Bench.RealData, "series");
        if (!Directory.Exists(folder))
        {
            Console.WriteLine("  Skipped: set REAL_DATA to the folder that holds series/index.csv.");
            return [];
        }

        List<RealSeries> all = [];
        foreach ((string file, string population) in Columns(Path.Combine(folder, "index.csv"), "file", "population"))
        {
            List<Observation> rows = [];
            foreach ((string date, string cases) in Columns(Path.Combine(folder, file), "date", "cases"))
            {
                DateOnly first = DateOnly.Parse(date, CultureInfo.InvariantCulture);
                rows.Add(new Observation(first, Period.Week.LastDayFrom(first), Bench.Number(cases)));
            }

            all.Add(new RealSeries(Path.GetFileNameWithoutExtension(file), Bench.Number(population), [.. rows], Period.Week));
        }

        return [.. all];
    }

    /// <summary>
    /// The same cases in whole calendar months, as if each week's were spread evenly and came so many days later.
    /// </summary>
    public RealSeries ByMonth(int daysLater)
    {
        IEnumerable<(DateOnly Day, double Cases)> daily = Rows.SelectMany(row =>
            Enumerable.Range(0, row.Days).Select(day => (row.First.AddDays(day + daysLater), row.Count / row.Days))
        );
        List<Observation> months = [];
        foreach (IGrouping<DateOnly, (DateOnly Day, double Cases)> days in daily.GroupBy(one => one.Day.AddDays(1 - one.Day.Day)))
        {
            var month = new Observation(days.Key, Period.Month.LastDayFrom(days.Key), Math.Round(days.Sum(one => one.Cases)));
            months.AddRange(days.Count() == month.Days ? [month] : []);
        }

        return this with { Rows = [.. months], Period = Period.Month };
    }

    /// <summary>The first so many rows as a case file, with a share of the last one's count.</summary>
    public string Text(int rows, double lastShare)
    {
        var text = new StringBuilder("date,cases\n");
        for (int row = 0; row < rows; row++)
        {
            double count = row < rows - 1 ? Rows[row].Count : Math.Round(lastShare * Rows[row].Count);
            text.Append(CultureInfo.InvariantCulture, $"{Rows[row].First:yyyy-MM-dd},{count}\n");
        }

        return text.ToString();
    }

    private static IEnumerable<(string, string)> Columns(string path, string first, string second)
    {
        using var table = new CsvReader(new StreamReader(path), CultureInfo.InvariantCulture);
        table.Read();
        table.ReadHeader();
        while (table.Read())
        {
            yield return (table[first]!, table[second]!);
        }
    }
}
