using System.Globalization;

namespace ZikaCluster.Benchmarks;

/// <summary>Reading one town from a country's table, beside pandas reading that table.</summary>
internal static class Tables
{
    private const int Weeks = 520;
    private const int AllTowns = 4_100;
    private const string Keys = "where: { location: sao municipio 77, data_field: zika_confirmed }";

    public static void Run(Bench bench)
    {
        string whole = Write(bench.PathOf("country.csv"), AllTowns);
        string tenth = Write(bench.PathOf("state.csv"), AllTowns / 10);
        string size = $"{new FileInfo(whole).Length / 1e6:F0} MB";
        Measurement[] runs = Bench.Medians(
            ($"One town from {size}", () => bench.Time(cores: 2, Bench.Program, "check", whole, "--fit", Keys)),
            ("One town from a tenth of the rows", () => bench.Time(cores: 2, Bench.Program, "check", tenth, "--fit", Keys)),
            ($"pandas.read_csv of {size}", () => bench.Time(cores: 2, "/usr/bin/python3", "-c", PandasReading(whole)))
        );
        bench.AtMost("Memory in MB", runs[0].Megabytes, 200);
        bench.AtMost("The time over pandas'", runs[0].Seconds / runs[2].Seconds, 1);
        bench.AtMost("Ten times the rows, over the tenth", runs[0].Seconds / runs[1].Seconds, 10);
    }

    private static string PandasReading(string path) => $"import pandas; pandas.read_csv('{path}')";

    private static string Write(string path, int towns)
    {
        var random = new Random(0);
        using var table = new StreamWriter(path);
        table.Write("report_date,state,location,data_field,value,unit\n");
        for (int week = 0; week < Weeks; week++)
        {
            string date = new DateOnly(2010, 1, 3).AddDays(7 * week).ToString("O", CultureInfo.InvariantCulture);
            for (int town = 0; town < towns; town++)
            {
                foreach (string field in (string[])["zika_suspected", "zika_confirmed", "dengue_cases"])
                {
                    table.Write($"{date},State {town % 27},São Município {town},{field},{random.Next(40)},cases\n");
                }
            }
        }

        return path;
    }
}
