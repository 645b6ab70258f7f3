using System.Globalization;
using System.Text.Json.Nodes;
using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Documents;

namespace ZikaCluster.Models.Scenarios;

/// <summary>The text of the usual forecasting scenario. docs/forecasting.md gives the reasons for its values.</summary>
internal static class ForecastText
{
    private const double UsualUncounted = 70;
    private const double MostInfected = 0.3;

    // Single days' counts are noisier than weeks'.
    private const int WeeklyDispersion = 90;
    private const int DailyDispersion = 15;

    public static string BeforeFit(string name, ForecastOptions options, Observation[] rows, Period period, FitEntry entry)
    {
        const int Week = Dates.Week;
        DateOnly start = rows[0].First;
        int days = Dates.DaysThrough(start, Targets.LastDayToRun(rows[^1].Last, period, entry.Horizons));
        bool isWeekly = rows.All(row => row.Days == Week && (row.First.DayNumber - start.DayNumber) % Week == 0);
        int step = isWeekly ? Week : 1;
        days = (days + step - 1) / step * step;

        // So many uncounted infections must not have used up the population already.
        double cases = options.IsBacktest ? 0 : rows.Sum(row => row.Count);
        double uncounted = Math.Min(UsualUncounted, MostInfected * options.Population / cases);

        Observation[] firstWeek = [.. rows.TakeWhile(row => row.First < start.AddDays(Week))];
        double firstCases = Math.Max(0.1, firstWeek.Sum(row => row.Count));
        double firstRate = firstCases / firstWeek.Sum(row => row.Days);
        return string.Create(
            CultureInfo.InvariantCulture,
            $$"""
            # Change anything here, and run it with 'zika run', or follow it from week to week with 'zika track create'.
            name: {{Inline(Wording.Plain(name.Length > 0 ? name : "forecast"))}}{{TitleLine(options, entry)}}
            model: outbreak

            define:
              usual_reporting: 1 / (1 + lognormal(median = {{uncounted:G2}}, sdlog = 1.2))   # infections that go uncounted for each case
            parameters:
              N: {{options.Population:0.###}}
              beta_h: 0.088                     # at this value an outbreak neither grows nor falls; drift takes it up and down
              reporting: usual_reporting
              iota: 0.02 / usual_reporting     # imports, which can start it again after a lull
              I_0: min({{firstRate:G3}} * lognormal(0, 1) / usual_reporting, 0.02 * N) / gamma   # from the first count
            initial:                           # the rest, as they would stand beside so many infectious people
              E: I_0 * gamma / sigma_h
              E_v: beta_v * I_0 / N / (sigma_v + mu_v)
              I_v: E_v * sigma_v / mu_v
              S_v: 1 - E_v - I_v

            time: { start: {{Dates.Format(start)}}, days: {{days}}, step: {{step}} }
            outputs: [cases, rt]
            measures:
              cases_to_come: total(cases, today, today + {{Targets.DaysForArms}})   # 'today' is when the counts end

            # To ask what spraying would do, take the "# " off these lines.
            # what_if:
            #   spraying:
            #     interventions:
            #       spray: { from: today, for: 28, multiply: { mu_v: 2 } }

            """
        );
    }

    public static string Fit(string path, MapNode keys, FitEntry entry, Period period)
    {
        bool isPoisson = entry.Dispersion is null;
        int dispersion = period.MeanDays < DriftSizes.DaysPerStep ? DailyDispersion : WeeklyDispersion;
        (Key Key, string? Value)[] usual =
        [
            (FitKeys.Horizons, $"{Targets.UsualCount(period)}"),
            (FitKeys.Forecast, "combined               # the average of the model's forecast and a statistical one"),
            (FitKeys.Dispersion, isPoisson ? null : $"{dispersion}"),
            (FitKeys.Drift, DriftText(isPoisson)),
        ];
        List<string> lines = ["fit:", $"  data: {Inline(path)}"];
        lines.AddRange(keys.Entries.Select(own => $"  {own.Name}: {Inline(JsonDocuments.From(own.Value))}"));
        var unwritten = usual.Where(one => one.Value is not null && !entry.Written.Has(one.Key));
        foreach ((Key key, string? value) in unwritten)
        {
            lines.Add($"  {key.Name}: {value}");
        }

        return string.Concat(lines.Select(line => $"{line}\n"));
    }

    // The rows that were chosen say more of a report than its file's name does.
    private static string TitleLine(ForecastOptions options, FitEntry entry)
    {
        IEnumerable<string> chosen = entry.Reading.Table.Where.SelectMany(choice => choice.Values)
            .Select(value => value.Text);
        string title = Wording.WithoutControls(options.Title ?? string.Join(", ", chosen));
        bool isFit = title.Length <= Limits.NameLength || options.Title is not null;
        return title.Length > 0 && isFit ? $"\ntitle: {Inline(title)}" : "";
    }

    private static string DriftText(bool isPoisson) =>
        """
                                  # each week's step on the log scale, and the share of the way back
            beta_h:     { sd: 0.24, reverts: 0.2, jumps: 0.15, jump_sd: 0.68 }
            reporting:  { sd: 0.08, reverts: 0.03, jumps: 0.03, jump_sd: 0.8 }
        """ + (isPoisson ? "" : "\n    dispersion: { sd: 0.39, reverts: 0.046, jumps: 0 }");

    // JSON is YAML too, and its quoting keeps a user's text from being read as anything else.
    private static string Inline(JsonNode? value) =>
        value is JsonValue plain && IsPlain(plain.GetValue<string>())
            ? plain.GetValue<string>()
            : value.ToLine();

    private static bool IsPlain(string text) =>
        text.Length > 0 && text is not ("null" or "Null" or "NULL") && text[0] != '-'
        && text.All(letter => char.IsAsciiLetterOrDigit(letter) || "-_./".Contains(letter));
}
