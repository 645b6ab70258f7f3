using System.Text;
using System.Text.RegularExpressions;
using ZikaCluster.Reports.Pages;

namespace ZikaCluster.Reports.Files;

/// <summary>Writes a page, and each of its charts as an SVG file in a folder beside it.</summary>
internal static partial class PageFiles
{
    public static void Write(Page page, string name, Func<string, Stream> create, bool withCharts)
    {
        WriteFile(name, page.ToString());
        foreach (ChartFile chart in withCharts ? page.Charts : [])
        {
            WriteFile(PathOf(name, chart), chart.Svg);
        }

        void WriteFile(string path, string text)
        {
            using Stream file = create(path);
            file.Write(Encoding.UTF8.GetBytes(text));
        }
    }

    public static void Save(Page page, string folder, string name)
    {
        using var files = new ResultFolder(folder);
        Write(page, name, files.Create, withCharts: true);
        files.Commit(EarlierCharts(folder, name));
    }

    /// <summary>Only files that are named as ours are, since a user may keep others there.</summary>
    public static IEnumerable<string> EarlierCharts(string folder, string page)
    {
        string charts = Path.Combine(folder, "charts");
        IEnumerable<string> paths = Directory.Exists(charts) ? Directory.GetFiles(charts) : [];
        IEnumerable<string> names = paths.Select(Path.GetFileName).OfType<string>();
        return names.Where(name => ChartName().Match(name).Groups[1].Value == Stem(page))
            .Select(name => $"charts/{name}");
    }

    // A run's report and its analysis share a folder.
    private static string PathOf(string page, ChartFile chart) => $"charts/{Stem(page)}-{chart.Name}.svg";

    private static string Stem(string page) => Path.GetFileNameWithoutExtension(page);

    [GeneratedRegex(@"^([a-z]+)-\d{2,}-[\p{L}\p{N}-]*\.svg$")]
    private static partial Regex ChartName();
}
