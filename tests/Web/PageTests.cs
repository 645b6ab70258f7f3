using System.Globalization;
using System.IO.Compression;
using System.Xml.Linq;

namespace ZikaCluster.Tests.Web;

public sealed class PageTests(Server server) : IClassFixture<Server>
{
    private const string Hostile = "<script>alert(1)<img src=x onerror=alert(1)>";

    [Fact]
    public async Task A_slider_moves_the_text_R0_and_the_bands_and_an_arm_shows_its_effect()
    {
        await using Browser browser = await Browser.Open($"{server.HttpUrl}#explore");
        string band = await browser.Until("#preview polygon", html => html.Length > 0, "outerHTML");
        Assert.Contains("S to E", await browser.Get("#diagram svg", "ariaLabel"));

        await browser.Press("#slider-beta_h", "End");

        await browser.Until("#preview polygon", html => html != band, "outerHTML");
        Assert.Contains("beta_h: uniform(0.72, 1.08)", await browser.Get("#text", "value"));

        // R0² = beta_h · beta_v · sigma_v / (gamma · mu_v · (sigma_v + mu_v))
        Near.Equal(
            Math.Sqrt(0.9 * 0.25 * 0.1 * 5.5 * 14 / (0.1 + (1 / 14.0))),
            double.Parse(await browser.Get("#r0"), CultureInfo.InvariantCulture),
            0.003
        );

        await browser.Page.SelectAsync("#arm select", "reporting");
        await browser.Type("#arm [name=from]", "0");
        await browser.Press("#arm button", "Enter");

        await browser.Until(
            "#preview", "control: 50 % fewer cases (95 %: 50 to 50), with 'change' still going when the run ends"
        );
        await browser.AssertAccessible();
        Assert.All(browser.Requests, url => Assert.StartsWith(server.HttpUrl, url));
    }

    [Fact]
    public async Task A_mistake_is_marked_on_its_line_and_mending_it_brings_the_results_back_on_a_narrow_screen()
    {
        await using Browser browser = await Browser.Open($"{server.HttpUrl}#explore", width: 360);
        await browser.Until("#status", "members");

        await browser.Type("#text", "model: isolation\nparameters:\n  rhoo: 0.2");

        await browser.Until("#marks div:nth-child(3) em", "did you mean 'rho'?");
        await browser.Press("#problems button", "Enter");
        for (int letter = 0; letter < 3; letter++)
        {
            await browser.Page.Keyboard.PressAsync("ArrowRight");
        }

        await browser.Page.Keyboard.PressAsync("Delete");
        await browser.Until("#preview", "peak_sick");
        Assert.Equal(
            ("", "2.36", "360"),
            (await browser.Get("#problems"), await browser.Get("#r0"), await browser.Get("html", "scrollWidth"))
        );

        // The browser declines whatever it is asked.
        await browser.Page.SelectAsync("#model", "outbreak");
        Assert.StartsWith("Replace the scenario", Assert.Single(browser.Mishaps));
        Assert.Contains("rho: 0.2", await browser.Get("#text", "value"));
    }

    [Fact]
    public async Task A_track_is_started_refuses_bad_counts_and_takes_good_ones_behind_a_token()
    {
        await using var guarded = new Server { Variables = [("ZIKA_TOKEN", "right")] };
        await guarded.InitializeAsync();
        await using Browser browser = await Browser.Open($"{guarded.HttpUrl}#explore");
        await browser.Until("#sign-in", hidden => hidden == "false", "hidden");
        await browser.Type("#token", "wrong");
        await browser.Press("#token", "Enter");
        await browser.Until("#fault", "not this server's token");
        await browser.Type("#token", "right");
        await browser.Press("#token", "Enter");
        await browser.Until("#status", "members");

        await browser.Upload("#files", Repository.PathOf("examples/tracking/cases.csv"));
        await browser.Type("#text", File.ReadAllText(Repository.PathOf("examples/tracking/town.yaml")));
        await browser.Until("#new-track", hidden => hidden == "false", "hidden");
        await browser.Until("#r0", text => text.StartsWith("1.4", StringComparison.Ordinal));
        await browser.Type("#new-track input", Hostile);
        await browser.Press("#new-track input", "Enter");
        await browser.Until("#version", "Expect about");
        await browser.Upload("#update [name=counts]", guarded.Folder.Write("bad.csv", "date,cases\n2026-05-10,many"));
        await browser.Press("#update button", "Enter");
        await browser.Until("#update-problems", "bad.csv, line 2: 'many' is not a count");
        await browser.Upload("#update [name=counts]", Repository.PathOf("examples/tracking/later-cases.csv"));
        await browser.Press("#update button", "Enter");

        await browser.Until("#version", "How the earlier forecasts did");
        Assert.Matches("version 1.*2026-05-09.*version 2.*2026-06-20", await browser.Get("#versions"));
        Assert.Equal(Hostile, await browser.Get("#track-name"));
    }

    [Fact]
    public async Task Names_stay_text_in_the_page_the_report_and_the_downloaded_files()
    {
        using var folder = new TempFolder();
        await using Browser browser = await Browser.Open($"{server.HttpUrl}#explore");
        await browser.Page.Client.SendAsync(
            "Browser.setDownloadBehavior",
            new { behavior = "allow", downloadPath = folder.Path }
        );
        await browser.Until("#status", "members");
        await browser.Type(
            "#text",
            $"name: '{Hostile}'\nmodel: outbreak\nmeasures: {{ '=1+1': total(cases) }}\n"
                + $"what_if: {{ '{Hostile}': {{ parameters: {{ rho: 0.1 }} }} }}"
        );
        await browser.Until("#preview", text => text.Contains($"{Hostile}: ") && text.Contains("lower =1+1"));

        await browser.Press("#run", "Enter");
        await browser.Until("#job .report", Hostile);
        await browser.AssertAccessible();
        await browser.Press("#job .row button", "Enter");
        await Child.Until(() => Task.FromResult(Directory.GetFiles(folder.Path, "*.zip").Length > 0));

        Assert.Equal(Hostile, await browser.Get("#job-list a"));
        ZipFile.ExtractToDirectory(Directory.GetFiles(folder.Path, "*.zip")[0], folder["out"]);
        Assert.Equal(
            (Hostile, "'=1+1"),
            Results.Table(folder["out"], "effects.csv").Select(row => (row["arm"], row["measure"])).First()
        );
        await browser.Page.GoToAsync(new Uri(folder["out/report.html"]).AbsoluteUri);
        Assert.Equal((Hostile, ""), (await browser.Until("h1", "alert"), await browser.Get("script, img", "outerHTML")));
        await browser.AssertAccessible();
        string[] charts = Directory.GetFiles(folder["out/charts"]);
        Assert.NotEmpty(charts);
        Assert.All(
            charts, chart => Assert.DoesNotContain(XDocument.Load(chart).Descendants(), one => one.Name.LocalName == "script")
        );
    }

    [Fact]
    public async Task Each_slider_of_a_model_with_strata_shows_its_own_value()
    {
        await using Browser browser = await Browser.Open($"{server.HttpUrl}#explore");
        await browser.Until("#preview polygon", html => html.Length > 0, "outerHTML");

        await browser.Type("#text", "model: places\nparameters: { sigma_h: 0.125 }");

        await browser.Until("#slider-sigma_h + input", value => value == "0.125", "value");
        Assert.Equal("1 / 5.5", await browser.Get("#slider-gamma + input", "value"));
        Assert.DoesNotContain("N[place]", await browser.Get("#sliders"));
    }
}
