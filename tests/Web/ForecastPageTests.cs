namespace ZikaCluster.Tests.Web;

public sealed class ForecastPageTests(Server server) : IClassFixture<Server>
{
    private const string Town = "<script>alert(1)";

    [Theory]
    [InlineData(1280)]
    [InlineData(360)]
    public async Task An_agencys_table_becomes_a_forecast_an_arm_a_track_and_its_update_by_keyboard(int width)
    {
        await using Browser browser = await Browser.Open(server.HttpUrl, width);
        await browser.Drop(".drop", "bulletin.csv", Bulletin(weeks: 10));
        await browser.Until("#read", "Choose one in the lists above");
        await Enter("select[name=municipality]", "<");
        await Enter("select[name=disease]", "z");
        await browser.Until("#read", "gives 10 rows with 655 cases, from 2026-01-04 to 2026-03-14");

        await Enter("#ask input", "250.000\n");
        await browser.Until("#answer .answer", "cases from 15 Mar to 21 Mar 2026");
        await browser.TabTo("#answer figure");
        await browser.Page.Keyboard.PressAsync("End");
        Assert.Matches(@"^5 Apr to 11 Apr 2026\nforecast: \d+ \(\d+ to ", await browser.Get("#answer .tip"));
        Assert.Equal($"{Town}, zika", await browser.Get("#answer .title"));

        Assert.Equal("2026-03-16", await browser.Get("#action [name=from]", "value"));
        await Enter("#action button", "\n");
        await browser.Until(
            "#answer", text => System.Text.RegularExpressions.Regex.IsMatch(text, @"spraying: \d+ % fewer cases to come")
        );
        await browser.AssertAccessible();
        await Enter("#language", "P");
        await browser.Until("#answer", "menos casos por vir");

        await Enter("#keep input", $"town {width}\n");
        await browser.Until("#version .answer", "de 15 mar a 21 mar 2026");
        await browser.Upload("#update [name=counts]", server.Folder.Write($"later-{width}.csv", Bulletin(weeks: 12)));
        await Enter("#update button", "\n");
        await browser.Until("#version .answer", "de 29 mar a 4 abr 2026");
        await browser.Until("#version", "O que mudou desde a versão 1");
        await browser.Until("#version", "Como se saíram as previsões anteriores");
        await browser.AssertAccessible();
        Assert.Equal("250.000", await browser.Get("#ask input", "value"));

        async Task Enter(string selector, string keys)
        {
            await browser.TabTo(selector);
            await browser.Page.Keyboard.TypeAsync(keys);
        }
    }

    private static string Bulletin(int weeks)
    {
        int[] cases = [52, 50, 59, 58, 66, 65, 72, 70, 83, 80, 87, 86];
        IEnumerable<string> rows =
            from week in Enumerable.Range(0, weeks)
            from town in new[] { "Alfa", Town, "Río Verde" }
            from disease in new[] { "dengue", "zika" }
            let count = town == Town && disease == "zika" ? cases[week] : 7 + (week % 3)
            select $"{new DateOnly(2026, 1, 4).AddDays(7 * week):yyyy-MM-dd},{town},{disease},{count}\n";
        return "week_start,municipality,disease,cases\n" + string.Concat(rows);
    }
}
