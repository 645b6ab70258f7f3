using System.Globalization;
using ClosedXML.Excel;
using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Scenarios;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Tests.Models;

public class CaseFileTests
{
    private const string ThreeWeeks = "2016-01-17..23=3 2016-01-24..30=0 2016-01-31..06=1180";

    [Theory]
    [InlineData("clean.csv", "", "16 rows of 7 days from 2016-01-03 to 2016-04-23, 7,617 in all")]
    [InlineData("newest-first.csv", "", "read 'casos' by 'data_inicio'")]
    [InlineData("bulletin.csv", "", "t.csv:6:1: note: '-' was read as 0")]
    [InlineData("week-labels.csv", "", "weeks were taken to start on Sunday")]
    [InlineData("districts-by-week.csv", "repeats: sum", "read 'cantidad_casos' by 'año', 'semana_epidemiológica'")]
    [InlineData("two-regions.csv", "columns: { count: north }", "read 'north'")]
    [InlineData("weeks-across.csv", "", "7,617 in all")]
    public void An_agencys_export_gives_the_sixteen_weeks_and_says_what_it_read(string name, string keys, string said)
    {
        Observation[] rows = [.. Read(Export(name), keys)];

        Assert.Equal([3, 0, 11, 42, 97, 240, 611, 1180, 1634, 1502, 1075, 640, 333, 151, 70, 28], rows.Select(row => row.Count));
        Assert.Equal((new DateOnly(2016, 1, 3), new DateOnly(2016, 4, 23)), (rows[0].First, rows[^1].Last));
        Assert.Contains(said, Said(Export(name), keys));
    }

    [Theory]
    [InlineData(
        "districts-by-week.csv",
        "t.csv:3:1: '2016-1' is also on line 2; to add up the rows of each date, put 'repeats: sum'"
    )]
    [InlineData("two-regions.csv", "'north', 'south' could each be the count; put 'columns: { count: north }'")]
    public void An_export_that_can_be_read_two_ways_names_the_key_that_settles_it(string name, string expected) =>
        Assert.Contains(expected, Said(Export(name)));

    [Fact]
    public void One_column_cannot_be_both_the_date_and_the_count() =>
        Assert.Contains(
            "'north' is named as both the date and the count",
            Said(Export("two-regions.csv"), "columns: { date: north, count: north }")
        );

    [Theory]
    [InlineData("Fecha;Casos\n17/01/2016;3\n24/01/2016;0\n31/01/2016;1.180")]
    [InlineData("date,cases\n1/17/16,3\n1/24/16,0\n1/31/16,1180.0")]
    [InlineData("data|casos\n17 de janeiro de 2016|3\n24-jan-2016|0\ndom, 31 jan. 2016|1 180")]
    [InlineData("fecha\tcasos\n17-ene-16\t3\n24-ene-16\t0\n31-ene-16\t1,180")]
    [InlineData("date,n\n\"Sunday, January 17th, 2016\",3\n2016-01-24T00:00:00Z,0\n20160131,1180")]
    [InlineData("date,cases\n42386,3\n42393,0\n42400,1180")]
    [InlineData("Week ending,New cases,Cumulative cases\n2016-01-23,3,3\n2016-01-30,0,3\n2016-02-06,1180,1183")]
    [InlineData(
        "week_start,week_end,cases,deaths\n2016-01-17,2016-01-23,3,0\n2016-01-24,2016-01-30,0,0\n2016-01-31,2016-02-06,1180,1"
    )]
    [InlineData("SE,casos\n201603,3\n201604,0\n201605,1180\n,1183\nFonte: simulada")]
    [InlineData("semana,casos\nSE 3/2016,3\nSE 04 2016,0\n2016-S05,1180")]
    [InlineData("year,month,day,cases\n2016,1,17,3\n2016,1,24,0\n2016,1,31,1180")]
    [InlineData("2016-01-17 3\n2016-01-24   0\n2016-01-31 1180")]
    [InlineData("Updated,2016-03-01\nplace,2016-01-17,2016-01-24,2016-01-31\nhere,3,0,1180\nTotal,3,0,1180")]
    [InlineData("date,cases\n2016-01-17,3\n2016-01-31,1180", "period: 7, missing: zero")]
    [InlineData("date,cases\n2016-01-23,3\n2016-01-30,0\n2016-02-06,1180\n2016-02-13,5", "dated_by: end, until: 2016-02-13")]
    [InlineData("date,cases\n2016-01-17,3\n2016-01-24,0\n2016-01-31,1180\n2016-02-07,5", "incomplete: 1")]
    [InlineData("date,total\n2016-01-16,7\n2016-01-23,10\n2016-01-30,10\n2016-02-06,1190", "cumulative: true")]
    [InlineData(
        "area,date,cases\nN,2016-01-17,1\nS,2016-01-17,2\nTotal,2016-01-17,3\nN,2016-01-24,0\nN,2016-01-31,1180",
        "repeats: sum"
    )]
    [InlineData(
        "date,area,sex,cases\n2016-01-17,Todos Santos,all,1\n2016-01-17,B,all,2\n2016-01-17,Total,all,3\n"
            + "2016-01-24,A,all,0\n2016-01-31,A,all,1180\n2016-01-31,All areas,all,1180",
        "repeats: sum"
    )]
    [InlineData("date,cases_by_onset,deaths\n2016-01-17,3,0\n2016-01-24,0,0\n2016-01-31,1180,1")]
    [InlineData("W/E,cases\n2016-01-23,3\n2016-01-30,0\n2016-02-06,1180")]
    [InlineData("date,cases to date\n2016-01-16,7\n2016-01-23,10\n2016-01-30,10\n2016-02-06,1190")]
    [InlineData("date,cumulative\n,-\n2016-01-16,7\n2016-01-23,10\n2016-01-30,10\n2016-02-06,1190")]
    [InlineData("date,cases\n(date),(cumulative)\n2016-01-16,7\n2016-01-23,10\n2016-01-30,10\n2016-02-06,1190")]
    [InlineData("week ending,cases\nyyyy-mm-dd,people\nProvisional\n2016-01-23,3\n2016-01-30,0\n2016-02-06,1180")]
    [InlineData("Cases by week,Ministry\nProvisional\nweek ending,cases\n2016-01-23,3\n2016-01-30,0\n2016-02-06,1180")]
    public void Other_spellings_give_the_same_three_weeks(string table, string keys = "") =>
        Assert.Equal(ThreeWeeks, Brief(Read(table, keys)));

    [Theory]
    [InlineData("week,cases\n2014-W53,1\n2015-W01,2", "", "2014-12-28..03=1 2015-01-04..10=2")]
    [InlineData("week,cases\n2015-W53,1\n2016-W01,2", "weeks: iso", "2015-12-28..03=1 2016-01-04..10=2")]
    [InlineData("date,cases\n03/01/2016,1\n10/01/2016,2", "date_format: '%d/%m/%Y'", "2016-01-03..09=1 2016-01-10..16=2")]
    [InlineData("mes,casos\nene 2016,1\nfeb-16,2", "", "2016-01-01..31=1 2016-02-01..29=2")]
    [InlineData("date,cases\n2016-01-01,1\n2016-01-02,NA\n2016-01-03,2", "", "2016-01-01..01=1 2016-01-03..03=2")]
    [InlineData(
        "date,cum\n2016-01-01,5\n2016-01-08,9\n2016-01-15,2\n2016-01-22,4\n2016-01-25,10",
        "falls: skip",
        "2016-01-02..08=4 2016-01-23..25=6"
    )]
    [InlineData("date,cases\n2016-01-31,1\n2016-02-29,2", "", "2016-01-01..31=1 2016-02-01..29=2")]
    public void A_row_covers_the_days_that_its_calendar_gives(string table, string keys, string expected) =>
        Assert.Equal(expected, Brief(Read(table, keys)));

    [Theory]
    [InlineData(
        "date,cases\n03/01/2016,1\n10/01/2016,2",
        "t.csv:2:1: '03/01/2016' can be read in more than one way; put 'date_format: dd/mm/yyyy' or"
    )]
    [InlineData(
        "week,cases\n2015-W52,1\n2015-W53,2",
        "t.csv:3:1: 2015 has no week 53, counting weeks from Sunday; check the row, or put 'weeks: iso'"
    )]
    [InlineData("week,cases\n1,1\n2,2", "t.csv:2:1: the week '1' has no year")]
    [InlineData(
        "onset,reported,cases\n2016-01-03,2016-01-05,1\n2016-01-04,2016-01-07,2",
        "could each give the date; put 'columns: { date: onset }'"
    )]
    [InlineData("date,cases\n2016-01-03,1\n2016-02-30,2", "t.csv:3:1: '2016-02-30' is not a date")]
    [InlineData("date,cases\n2016-01-03,1\n2016-01-10,2\n2016-01-17,2.5", "t.csv:4:1: '2.5' is not a count")]
    [InlineData(
        "date,cases,notes\n2016-01-03,1,\n2016-01-10,1,180,\n2016-01-17,2,",
        "t.csv:3:1: the row has more cells than the header"
    )]
    [InlineData("date,cases,notes\n2016-01-03,1,\"late\n2016-01-10,2,\n2016-01-17,3,", "t.csv:2:1: a quote on this line runs on")]
    [InlineData(
        "date,cases\n2016-01-03,1\n2016-01-10,2\n2016-01-17,2\n2016-01-20,3",
        "t.csv:5:1: the rows from 2016-01-17 and 2016-01-20 overlap"
    )]
    [InlineData(
        "date,cases\n2016-01-03,1\n2016-01-10,2\nTotal,9",
        "t.csv:4:1: warning: this total is 9, but the rows add up to 3"
    )]
    [InlineData(
        "date,acumulado\n2016-01-03,5\n2016-01-10,4\n2016-01-17,8\n2016-01-24,1",
        "falls on line 3 (5 to 4), line 5 (8 to 1); correct those rows, or put 'falls: skip'"
    )]
    [InlineData(
        "town,Week 1,Week 2,Week 3\nhere,1,2,3",
        "t.csv:1:1: the weeks run across as columns, and their year is not clear"
    )]
    [InlineData("date,cases\n2006-01-03,1\n2006-01-10,2", "no row is left to fit")]
    [InlineData("date,cases\n2016-01-03,1", "put 'period: 7' or 'period: 1'")]
    [InlineData("date\n2016-01-03", "t.csv:1:1: the table has no rows")]
    [InlineData("", "t.csv:1:1: the table has no rows")]
    [InlineData("date,cases\n2016-01-03,5\n6016-01-10,7", "t.csv:3:1: '6016-01-10' is not a whole day within 20,000 days")]
    [InlineData("id,onset,age\n1,2016-01-03,30\n2,2016-01-04,41", "none of 'id', 'age' seems to count cases")]
    [InlineData("date,total_cases\n2016-01-03,5\n2016-01-10,7\n2016-01-17,20", "warning: 'total_cases' keeps rising")]
    public void A_doubt_or_a_mistake_is_placed_with_its_mend(string table, string expected) =>
        Assert.Contains(expected, Said(table));

    [Fact]
    public void A_workbook_is_read_by_its_cells_types_and_a_second_table_needs_a_sheet()
    {
        using var book = new XLWorkbook();
        book.AddWorksheet("About").Cell(1, 1).Value = "Made-up counts";
        IXLWorksheet sheet = book.AddWorksheet("Zika");
        sheet.Cell(1, 1).Value = "Boletín";
        sheet
            .Cell(3, 2)
            .InsertData(
                new object[][]
                {
                    ["Fecha", "Casos", "Tasa"],
                    [new DateTime(2016, 1, 17), 3, 1.125],
                    [new DateTime(2016, 1, 24), "-", 0],
                    [new DateTime(2016, 1, 31), 1180, 2],
                }
            );
        Assert.Equal(ThreeWeeks, ReadTable.Counts(Saved()).Brief);
        Assert.Contains("t.csv:4:1: '1.1250' is not a count", ReadTable.Counts(Saved(), "columns: { count: tasa }").Errors);
        Assert.Contains("damaged", ReadTable.Counts(Saved()[..^40]).Errors);

        sheet.CopyTo("Dengue").Cell(4, 3).Value = 99;

        Assert.Contains("put 'sheet: Zika'", ReadTable.Counts(Saved()).Errors);
        Assert.Equal(ThreeWeeks, ReadTable.Counts(Saved(), "sheet: zika").Brief);

        byte[] Saved()
        {
            var bytes = new MemoryStream();
            book.SaveAs(bytes);
            return bytes.ToArray();
        }
    }

    [Theory]
    [InlineData("fit: { data: t.csv }", "a fit needs the date of day 0")]
    [InlineData("time: { start: 2016-01-01 }\nfit: { data: t.csv, observes: case }", "did you mean 'cases'?")]
    [InlineData("time: { start: 2016-01-01 }\nfit: { data: t.csv, likelihood: poisson }", "there is nothing to fit")]
    [InlineData("time: { start: 2016-01-01 }\nfit: { data: t.csv }\nsensitivity: prcc", "sensitivity needs independent draws")]
    [InlineData("time: { start: 2016-01-01 }\nfit: { data: u.csv }", "cannot find the case file 'u.csv'")]
    public void A_fit_that_cannot_run_says_why(string scenario, string expected) =>
        Assert.Contains(expected, string.Join('\n', Scenarios.Problems(scenario, Fitted.Steady, Export("clean.csv"))));

    [Fact]
    public void Only_what_decides_the_posterior_is_in_its_key()
    {
        static string KeyOf(string table, string more = "") =>
            Scenarios.Resolve(Scenario("") + more, Fitted.Steady, table).Fit!.Key("");

        Assert.Equal(
            KeyOf(Export("clean.csv")),
            KeyOf(Export("bulletin.csv"), "\nmembers: 7\nmeasures: { x: final(X) }\nwhat_if: { a: { parameters: { idle: 2 } } }")
        );
        Assert.NotEqual(KeyOf(Export("clean.csv")), KeyOf(Export("clean.csv").Replace(",42", ",43")));
    }

    [Fact]
    public void A_date_that_reads_either_way_does_not_change_a_tracks_order()
    {
        ScenarioSource track = Updated(Track("date,cases\n28/02/2016,1\n29/02/2016,2"), "date,cases\n03/03/2016,5").Track!;

        Assert.Equal(
            new DateOnly(2016, 3, 4),
            Updated(track, "date,cases\n04/03/2016,7").Track!.Adjustments.Counts!.Reports[^1].Day
        );
    }

    [Theory]
    [InlineData("cases", "date,cases\n2016-03-01,400\n2016-04-01,350", "", "each of these rows covers a month")]
    [InlineData("cases", "date,total_cases\n2016-03-01,400", "", "the track holds new cases")]
    [InlineData("cases", "date,deaths\n2016-03-01,1", "", "seems to count cases")]
    [InlineData("cumulative", "date,new_cases\n2016-03-01,400", "", "the track holds running totals")]
    [InlineData("cumulative", "date,cumulative\n2016-03-01,0", "", "put 'falls: skip' among the update's keys")]
    [InlineData("cumulative", "date,cumulative\n2016-03-01,0", "falls: skip", null)]
    [InlineData("cases", "date,total_cases\n2016-03-01,400", "columns: { count: total_cases }", null)]
    public void An_update_of_another_kind_is_refused_until_its_keys_settle_it(
        string heading,
        string table,
        string keys,
        string? error
    )
    {
        (ScenarioSource? track, string said) = Updated(Track($"date,{heading}\n2016-02-28,1\n2016-02-29,2"), table, keys);

        Assert.Equal(error is null, track is not null);
        Assert.Contains(error ?? "note: read", said);
    }

    [Fact]
    public void A_track_remembers_an_updates_keys_and_does_without_a_column_that_is_gone()
    {
        const string Export = "town,date,a,b\nX,2016-03-0{0},{0},0\nY,2016-03-0{0},50,0";
        ScenarioSource track = Track("date,cases\n2016-02-28,1\n2016-02-29,2");

        track = Updated(track, Export.Replace("{0}", "1"), "where: { town: X }\ncolumns: { count: a }").Track;
        track = Updated(track, Export.Replace("{0}", "2")).Track;
        track = Updated(track, "date,cases\n2016-03-03,3", "where: {}").Track;
        track = Updated(track, Export.Replace("{0}", "4")).Track;

        Assert.Equal([1, 2, 1, 2, 3, 4], track.Adjustments.Counts.Reports.Select(report => report.Count));
        Assert.Contains("has no column 'town'", Updated(track, "date,a\n2016-03-05,3").Said);
    }

    [Fact]
    public void Next_years_first_weeks_are_not_taken_for_revisions()
    {
        ScenarioSource track = Updated(Track("week,cases\n2016-W01,1\n2016-W02,2"), "week,cases\n51,7\n52,8", "year: 2015").Track;
        track = Updated(track, "week,cases\n3,7\n4,8", "year: 2016").Track;

        Assert.Contains("put 'year: …'", Updated(track, "week,cases\n1,9\n2,9").Said);
        Assert.NotNull(Updated(track, "week,cases\n4,9\n5,9").Track);
    }

    [Fact]
    public void A_tracks_run_grows_with_its_counts()
    {
        var problems = new ProblemList();
        ScenarioSource track = Updated(Track("date,cases\n2017-05-01,1\n2017-05-02,2"), "date,cases\n2017-06-30,7").Track!;

        Assert.Equal(
            new DateOnly(2017, 7, 1).DayNumber - new DateOnly(2014, 12, 1).DayNumber,
            track.Resolve(problems)!.Baseline.LastDay
        );
        Assert.Contains("the run was lengthened", problems.InFileOrder().Single().Message);
    }

    [Fact]
    public void An_ISO_week_date_is_that_day_and_no_month() =>
        Assert.Equal(
            "2016-01-04..10=3 2016-01-11..17=5 2016-01-18..24=8",
            ReadTable.Counts("week,cases\n2016-W01-1,3\n2016-W02-1,5\n2016-W03-1,8").Brief
        );

    [Fact]
    public void A_last_row_a_year_on_gets_a_warning() =>
        Assert.Contains(
            "t.csv:5:1: warning: the last row, of 2017-01-22",
            ReadTable.Counts("date,cases\n2016-01-03,3\n2016-01-10,5\n2016-01-17,8\n2017-01-22,9").Warnings
        );

    private static ScenarioSource Track(string table)
    {
        var source = new ScenarioSource(
            new SourceFile("s.yaml", $"{Scenario("")}\nmodel: m.yaml"),
            new Dictionary<string, SourceFile> { ["m.yaml"] = new("m.yaml", Fitted.Steady), ["t.csv"] = new("t.csv", table) },
            new Adjustments()
        );
        return source.With(source.Resolve(new ProblemList())!.Fit!.Counts);
    }

    private static (ScenarioSource? Track, string Said) Updated(ScenarioSource track, string table, string keys = "")
    {
        var problems = new ProblemList();
        return (
            new TrackUpdate(new SourceFile("u.csv", table), keys).ApplyTo(track, problems),
            string.Join('\n', problems.InFileOrder())
        );
    }

    private static string Export(string name) =>
        TextDecoder.Decode(name, File.ReadAllBytes(Repository.PathOf($"tests/Reference/cases/{name}"))).Text;

    private static string Scenario(string keys) =>
        $"parameters: {{ rate: uniform(0, 9) }}\ntime: {{ start: 2014-12-01, days: 900 }}\nfit: {{ data: t.csv, {keys} }}";

    private static IReadOnlyList<Observation> Read(string table, string keys = "") =>
        Scenarios.Resolve(Scenario(keys), Fitted.Steady, table).Fit!.Observations;

    private static string Said(string table, string keys = "") =>
        string.Join('\n', Scenarios.Problems(Scenario(keys), Fitted.Steady, table));

    private static string Brief(IEnumerable<Observation> rows) =>
        string.Join(
            ' ',
            rows.Select(row => string.Create(CultureInfo.InvariantCulture, $"{row.First:yyyy-MM-dd}..{row.Last:dd}={row.Count}"))
        );
}
