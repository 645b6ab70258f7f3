using System.Text.RegularExpressions;
using ZikaCluster.Reports;

namespace ZikaCluster.Tests.Cli;

public partial class LanguageTests
{
    [Theory]
    [InlineData("es")]
    [InlineData("pt")]
    public void A_language_has_every_phrase_with_the_same_parts_and_no_other(string code)
    {
        string source = string.Concat(
            Directory.GetFiles(Repository.PathOf("src/Reports"), "*.cs", SearchOption.AllDirectories).Select(File.ReadAllText)
        );
        IEnumerable<string> said = Said().Matches(source).Select(call => string.Concat(call.Groups[1].Captures));
        IReadOnlyDictionary<string, string> translations = Language.Find(code).Translations;
        ILookup<string, string> keys = translations.Keys.ToLookup(key => Kind().Match(key).Value);

        Assert.Equal(said.Where(phrase => phrase.Any(char.IsLetter)).Distinct().Order(), keys[""].Order());
        Assert.All(keys[""], phrase => Assert.Equal(PartsOf(phrase), PartsOf(translations[phrase])));
        string promised = File.ReadAllText(Repository.PathOf("tests/Promises/surface.txt"));
        Assert.All(
            keys["warning:"].Except(["warning:members-failed"]), key => Assert.Contains(key["warning:".Length..], promised)
        );

        static IEnumerable<string> PartsOf(string phrase) => Part().Matches(phrase).Select(part => part.Value).Order();
    }

    // X gains 1,234.5 a day, and half as much from the second day on.
    [Theory]
    [InlineData("en", "4 Jan 2026", "2,469", "1,852", "25 % lower x, with 'half' still going")]
    [InlineData("es", "4 ene 2026", "2\u00a0469", "1\u00a0852", "x baja 25 %, con 'half' todavía en marcha")]
    [InlineData("pt-BR", "4 jan 2026", "2.469", "1.852", "x cai 25 %, com 'half' ainda em curso")]
    public async Task A_report_has_its_languages_words_dates_and_numbers(string code, params string[] expected)
    {
        using var folder = new TempFolder();
        folder.Write("m.yaml", Scenarios.Integral);
        folder.Write(
            "s.yaml",
            """
            model: m.yaml
            parameters: { f: 1234.5 }
            time: { start: 2 Jan 2026, days: 2 }
            measures: { x: final(X) }
            what_if: { a: { interventions: { half: { from: 3 January 2026, multiply: { f: 0.5 } } } } }
            """
        );

        await folder.Zika("run", "s.yaml", "--language", code, "--out", "out");

        string report = System.Net.WebUtility.HtmlDecode(File.ReadAllText(folder["out/report.html"]));
        Assert.All(expected, text => Assert.Contains(text, report));
        Assert.Contains(",2026-01-04,2469", File.ReadAllText(folder["out/series.csv"]).Replace("2468.99999", "2469"));
    }

    [GeneratedRegex("""\bSay\(\s*(?:"([^"]*)"\s*\+?\s*)+""")]
    private static partial Regex Said();

    [GeneratedRegex("^(name:|word:|warning:|about this)")]
    private static partial Regex Kind();

    [GeneratedRegex(@"\{\d")]
    private static partial Regex Part();
}
