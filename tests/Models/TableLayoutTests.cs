using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using ClosedXML.Excel;
using ZikaCluster.Models.Tables;
using ZikaCluster.Models.Text;

namespace ZikaCluster.Tests.Models;

/// <summary>Layouts, packings and choices of rows, beyond the examples of <see cref="AgencyFileTests"/>.</summary>
public class TableLayoutTests
{
    private const string NewYear = "2015-12-20..26=9 2015-12-27..02=3 2016-01-03..09=7";
    private const string Winter = "2015-11-01..30=9 2015-12-01..31=3 2016-01-01..31=7";
    private const string Plain = "date,cases\n2015-12-20,9\n2015-12-27,3\n2016-01-03,7\n";

    // 2015 has 52 weeks from Sunday, of which the last two start on 20 and 27 December.
    [Theory]
    [InlineData("year,week,cases\n2015,51,9\n,52,3\n2016,1,7")]
    [InlineData("year,town,week,cases\n2015,B,51,1\n,A,51,9\n,A,52,3\n2016,B,1,1\n,A,1,7", "where: { town: a }")]
    [InlineData("year,week,cases\n2015.0,51.0,9.0\n2015.0,52.0,3.0\n2016.0,1.0,7.0")]
    [InlineData("week,cases\n1,7\n52,3\n51,9", "year: 2015")]
    [InlineData("year,n,cases\n2015,51,9\n2015,52,3\n2016,1,7", "columns: { date: n }, weeks: epidemiological")]
    [InlineData("year,week,cases\n2558,51,9\n2558,52,3\n2559,1,7")]
    [InlineData(",2015,,2016\ntown,W51,W52,W01\nA,9,3,7")]
    [InlineData("Semana,2015,2015,2016\ntown,51,52,1\nA,9,3,7\nB,1,1,1", "where: { town: A }")]
    [InlineData("town,SE 51,SE 52,SE 1\nA,9,3,7", "year: 2015")]
    [InlineData("Season,W51,W52,W01\n2015/16,9,3,7")]
    [InlineData("Year,W01,W51,W52,W53\n2015,,9,3,-\n2016,7,,,-")]
    [InlineData("Week,2015,2016\n1,,7\n51,9,\n52,3,\n53,0,")]
    [InlineData("a,b,c,d,2015-12-20,2015-12-27,2016-01-03\nw,x,y,z,9,3,7")]
    [InlineData("Week,Cases,,Deaths,\n,new,all,new,all\n2015-W51,9,9,0,0\n2015-W52,3,12,1,1\n2016-W01,7,19,0,1")]
    [InlineData("when,cases\n20-26 Dec 2015,9\n27 Dec - 2 Jan 2016,3\n3 al 9 de enero de 2016,7")]
    [InlineData("when,cases\n\"Dec 20-26, 2015\",9\n\"Dec 27, 2015 – Jan 2, 2016\",3\ndu 3 au 9 janvier 2016,7")]
    [InlineData("when,cases\n20/12 - 26/12/2015,9\n2015-12-27/2016-01-02,3\n03/01/2016 to 09/01/2016,7")]
    [InlineData("date,area,cases\n2015-12-20,,9\n2015-12-20,N,4\n2015-12-27,,3\n2016-01-03,,7", "where: { area: '' }")]
    [InlineData("date,code,cases\n2015-12-20,5.0,9\n2015-12-20,6.0,4\n2015-12-27,5.0,3\n2016-01-03,5.0,7", "where: { code: 5 }")]
    [InlineData("date,cases\n2015-12-20,9\n2015-12-27,3\n2016-01-03,7\n2016-01-10,pending", "incomplete: 1")]
    [InlineData(
        "date,total\n2015-12-19,1\n2015-12-22,4\n2015-12-26,10\n2016-01-02,13\n2016-01-09,20", "cumulative: true, sum_to: week"
    )]
    [InlineData("town,2015-12-20,2015-12-27,2016-01-03\nA,9,3,7\n,,,\n,,,\n,,,\n,,,\n,,,", "where: { town: A }")]
    [InlineData(
        "state,land,2015-12-20,2015-12-27,2016-01-03\n,U,1,1,1\n,V,1,1,1\n,W,1,1,1\n,X,1,1,1\nA,Y,9,3,7",
        "where: { state: A }"
    )]
    [InlineData(Plain + "\"Source: Ministry of Health, 2016\"")]
    [InlineData("time,cases\n2015-51,9\n2015-52,3\n2016-01,7")]
    [InlineData("date,cases\n2015-12-20,9E+00\n2015-12-27,3.0e+00\n2016-01-03,7E+00")]
    [InlineData("date,YYYYMMDD,n\n2015-12-20,20151220,9\n2015-12-27,20151227,3\n2016-01-03,20160103,7", "columns: {date: date}")]
    [InlineData("#,date,cases\n1,2015-12-20,9\n2,2015-12-27,3\n3,2016-01-03,7")]
    [InlineData("# date of onset and cases\ndate cases\n2015-12-20 9\n2015-12-27 3\n2016-01-03 7")]
    [InlineData("Alfa, Norland\nyear week cases\n2015 51 9\n2015 52 3\n2016 1 7")]
    [InlineData("town,week,cases\nＡ,2015-W51,9\nA,2015-W52,3\nA,2016-W01,7", "where: { town: A }")]
    [InlineData(Plain, "sum_to: week")]
    [InlineData(
        "from,end,cases\n2014-01-05,2014-02-05,1\n2014-01-07,2014-02-05,x\n2015-12-20,2015-12-26,9\n"
            + "2015-12-27,2016-01-02,3\n2016-01-03,2016-01-09,7"
    )]
    public void Weeks_are_read_however_they_are_laid_out(string table, string keys = "")
    {
        var read = ReadTable.Counts(table, keys);

        Assert.Equal(NewYear, read.Brief);
        Assert.Empty(read.Warnings);
    }

    [Theory]
    [InlineData(",2015,,2016\nplace,Nov,Dec,Jan\nA,9,3,7")]
    [InlineData("place,Nov 2015,Dec 2015,Jan 2016\nA,9,3,7")]
    [InlineData("Mes;2015;2016;Total\nEnero;;7;7\nNoviembre;9;;9\nDiciembre;3;;3\nTotal;12;7;19")]
    [InlineData("Année,Mois,Cas\n2015,novembre,9\n,décembre,3\n2016,janvier,7")]
    [InlineData("period,cases\nNov 2015,9\nDec 2015,3\nJan 2016,7")]
    [InlineData("Time,cases\n2015-11,9\n2015-12,3\n2016-01,7")]
    [InlineData("period,cases\n201511,9\n201512,3\n201601,7")]
    [InlineData("month,cases\nNov,9\nDec,3\nJan,7", "year: 2015")]
    [InlineData("start,end,cases\n2015-11-01,2015-12-01,9\n2015-12-01,2016-01-01,3\n2016-01-01,2016-02-01,7")]
    public void So_are_months(string table, string keys = "") => Assert.Equal(Winter, ReadTable.Counts(table, keys).Brief);

    [Theory]
    [InlineData("onset\n2016-01-05\n2016-01-03\n2016-01-05")]
    [InlineData("onset date\n5 Jan 2016\n3 Jan 2016\n5 Jan 2016")]
    [InlineData("onset\n2016-01-05 09:30\n2016-01-03 10:00\n2016-01-05 11:15")]
    [InlineData("2016-01-05\n2016-01-03\n2016-01-05")]
    [InlineData("name,onset\nA,2016-01-05 09:30\nB,2016-01-03T23:59:00\nC,2016-01-05\nTotal,3")]
    [InlineData(
        "id,onset,reported\n1,2016-01-05,2016-01-07\n2,2016-01-03,\n3,2016-01-05,2016-01-09", ", columns: { date: onset }"
    )]
    public void A_line_list_is_counted_by_day_with_zeros_between(string table, string keys = "") =>
        Assert.Equal(
            "2016-01-03..03=1 2016-01-04..04=0 2016-01-05..05=2",
            ReadTable.Counts(table, $"one_case_per_row: true{keys}").Brief
        );

    [Theory]
    [InlineData("year,week,cases\n2015,51,9\n,52,3\n,1,7", "", "the week '1' has no year")]
    [InlineData("week,town,cases\n52,A,1\n52,B,2\n1,A,3\n1,B,4", "year: 2015, repeats: sum", "add a column 'year'")]
    [InlineData("week,cases\n1,1\n2,2\n1,3\n2,4", "year: 2016, repeats: sum", "add a column 'year'")]
    [InlineData("year,n,cases\n2016,10,9\n2016,11,3", "columns: { date: n }", "could be weeks, months or days")]
    [InlineData(
        "town,date,cases\nA,2016-01-03,1\n,2016-01-10,2\n,2016-01-17,2\n,2016-01-24,2\n,2016-01-31,2",
        "where: { town: A }", "only where it changes"
    )]
    [InlineData("town,kind,date,cases\nA,x,2016-01-03,1\nB,y,2016-01-03,1", "where: { town: A, kind: y }", "no row has them all")]
    [InlineData(
        "town,date,cases\nBrazil-São_Paulo,2016-01-03,1", "where: { town: SAO PAULO }", "did you mean 'Brazil-São_Paulo'?"
    )]
    [InlineData("town,date,cases\nA,2016-01-03,1", "where: { twon: A }", "did you mean 'town'?")]
    [InlineData("town,date,cases\nA,2016-01-03,1\nB,2016-01-03,1", "where: { town: [A, Quito] }", "it holds 'A', 'B'")]
    [InlineData("Cumulative cases\ndate,n\n2016-01-03,1\n2016-01-10,5\n2016-01-17,9", "", "'Cumulative cases' says")]
    [InlineData(
        "start,end,cases\n2016-01-01,2016-12-31,90\n2016-01-03,2016-01-09,4\n2016-01-10,2016-01-16,4",
        "", "choose rows of one length"
    )]
    [InlineData("date,cases\n2016-01,1\n2016-02,2", "", "could be a month or a week; for months, put 'period: month'")]
    [InlineData("date,cases\n2016-01-03,1\n2016-01-10,x\n2016-01-17,x", "", "t.csv:3:1: 'x' is not a count")]
    [InlineData("town,2016-01-03,2016-01-10,2016-01-17\nA,1,5,4", "cumulative: true", "falls on 2016-01-17 (5 to 4)")]
    [InlineData("place,Jan,Feb,Mar\nA,1,2,3", "", "the months run across")]
    [InlineData("date,cases\n2016-01-03,1\n2016-01-10,\02", "", "t.csv:3:1: this line holds a NUL")]
    [InlineData("date,cases\n2016-01-03,1\n2016-01-10,2\n2016-01-10,2", "", "if one is there twice, remove it")]
    [InlineData("id,date,YYYYMMDD\n2,2016-01-03,20160103\n1,2016-01-03,20160103", "columns: {date: date}", "seems to count")]
    [InlineData("date,% ill,ill,total patients\n2016-01-03,0.5,1,200", "", "'columns: { count: ill }'")]
    [InlineData("onset,date,a,b\n2016-01-03,2016-01-04,1,2", "columns: { date: onset }", "'columns: { date: onset, count: a }'")]
    [InlineData(
        "town,age,date,cases\nA,0,2016-01-03,1\nA,old,2016-01-03,1\nA,0,2016-01-10,1",
        "where: { town: [A] }",
        "'where: { town: A, age: 0 }'"
    )]
    [InlineData("month,cases\n2016-01,1\n2016-02,2", "sum_to: week", "these rows are longer")]
    [InlineData("onset,sex\n2016-01-03,F\n2016-01-03,M", "", "'one_case_per_row: true'")]
    [InlineData("onset\n2016-01-03\n2016-01-03", "", "'one_case_per_row: true'")]
    [InlineData("onset,sex\n2016-01-03,F\nunknown,M\n2016-01-04,M", "one_case_per_row: true", "'missing_codes: [unknown]'")]
    [InlineData(
        "place,W1,W2,W3\nNorth,9,12,8\nA,4,5,6\nB,5,7,2\nC,1,1,1",
        "year: 2016, repeats: sum", "the row 'North' is the sum of other rows"
    )]
    [InlineData(
        "place,W1,W2,W3\nA,4,5,6\nNorland,10,13,9\nB,5,7,2\nC,1,1,1", "year: 2016, repeats: sum", "the row 'Norland' is the sum"
    )]
    public void What_could_be_misread_is_refused_with_its_cause(string table, string keys, string error) =>
        Assert.Contains(error, ReadTable.Counts(table, keys).Errors);

    [Theory]
    [InlineData("start,end,cases\n2016-01-03,2016-01-09,4\n2016-01-10,2015-01-16,4", "", "ends before it starts")]
    [InlineData("onset,sex\n2016-01-03,F\n2016-01-04,M\n2017-01-04,M", "one_case_per_row: true", "lies 366 days from the rest")]
    [InlineData("town,onset\nAlfa,2016-01-03\nAlfa.,2016-01-04", "one_case_per_row: true, where: { town: alfa }", "is nearly")]
    [InlineData(
        "town,date,n\nLa Paz,2016-01-03,1\nLa-Paz,2016-01-04,2", "period: 1, where: { town: La Paz }", "[La Paz, La-Paz]"
    )]
    [InlineData("id,onset\n1,2016-01-03\n\"2,2016-01-04\"\n3,2016-01-05", "one_case_per_row: true", "a whole row")]
    [InlineData("id,town,onset\n1,A,2016-01-03\n\"2,A,2016-01-04\"", "one_case_per_row: true, where: { town: A }", "first cell")]
    [InlineData("id,onset\n1,2016-01-03\n#2,2016-01-04\n3,2016-01-05", "one_case_per_row: true", "starts with '#'")]
    [InlineData("onset,cases\n2016-01-03,4\n2016-01-04,2", "one_case_per_row: true", "whatever it has under 'cases'")]
    [InlineData("onset,sex\n2016-01-03,F\nNA,M\n2016-01-04,M", "one_case_per_row: true", "1 case of 3 has no date")]
    public void What_is_doubtful_is_warned_of(string table, string keys, string warning) =>
        Assert.Contains(warning, ReadTable.Counts(table, keys).Warnings);

    [Theory]
    [InlineData("period: month", "2016-02-01..29=1 2016-03-01..31=2")]
    [InlineData("weeks: iso", "2016-01-11..17=1 2016-01-18..24=2")]
    public void A_key_tells_a_months_number_from_a_weeks(string keys, string expected) =>
        Assert.Equal(expected, ReadTable.Counts("date,cases\n2016-02,1\n2016-03,2", keys).Brief);

    [Theory]
    [InlineData("n", new[] { 12, 25 }, true)]
    [InlineData("n", new[] { 25, 26, 27, 28, 29 }, false)]
    [InlineData("n", new[] { 3, 6, 9, 12, 15, 18 }, false)]
    [InlineData("new_cases", new[] { 12, 25 }, false)]
    public void A_long_rise_with_few_dips_may_be_a_running_total(string heading, int[] dips, bool isWarnedOf)
    {
        string table = $"day,{heading}\n";
        for (int day = 0, count = 0; day < 30; day++)
        {
            count += dips.Contains(day) ? -2 : 10;
            table += $"{day},{count}\n";
        }

        Assert.Equal(isWarnedOf, ReadTable.Counts(table).Warnings.Contains("'cumulative: true'", StringComparison.Ordinal));
    }

    [Fact]
    public void A_repeat_that_is_not_fitted_does_not_hide_a_running_total()
    {
        const string Table = "day,n\n-5,0\n-5,0\n0,1\n1,3\n2,6\n3,9";

        Assert.Contains("keeps rising", ReadTable.Counts(Table).Warnings);
    }

    [Fact]
    public void Undated_rows_of_other_places_lead_to_where()
    {
        const string Table = "place,year,week,cases\nA,2016,1,4\nB,2016,1,5\nNorth,2016,NA,9\nA,2016,2,1\nNorth,2016,NA,1";

        string error = Assert.Single(ReadTable.Counts(Table).Errors.Split('\n'));

        Assert.Contains("the row has no date", error);
        Assert.Contains("'where: { place: A }'", error);
    }

    [Theory]
    [InlineData("Year,Jan,Feb,Mar,J-D\n1899,9,9,9,9\n2016,0,31,9,***", "")]
    [InlineData("Hill data\nLat 5 N, on land\nyyyy mm tmax rain\ndegC mm\n2016 1 9 0\n2016 2 9 31\n2016 3 9 1", "rain")]
    public void Weather_services_monthly_tables_are_read(string table, string column)
    {
        var read = ReadTable.Values(Encoding.UTF8.GetBytes(table), column, keys: null, "start: 2016-01-01, days: 3");

        Assert.Equal([0, 1, 2, 3], read.Series, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void The_where_that_an_error_offers_can_be_pasted()
    {
        string[] places = ["\"Côte d'Or, \"\"Sud\"\"\"", "B: 2"];
        string[] diseases = ["zika", "dengue"];
        IEnumerable<string> rows =
            from week in new[] { "2016-01-03", "2016-01-10" }
            from place in places
            from disease in diseases
            select $"{week},Norland,{place},{disease},{place.Length + disease.Length},0";
        string table = $"date,country,place / area,disease,cases,deaths\n{string.Join('\n', rows)}";

        string where = Regex.Match(ReadTable.Counts(table).Errors, "'(where: .*})' under").Groups[1].Value;

        Assert.Equal("2016-01-03..09=24 2016-01-10..16=24", ReadTable.Counts(table, where).Brief);
    }

    [Fact]
    public void Of_a_large_table_only_the_chosen_rows_are_sent_and_a_late_accent_is_read()
    {
        var table = new StringBuilder("town,date,cases\n");
        for (int town = 0; town < 100_000; town++)
        {
            table.Append($"Town {town},2015-12-20,1\nTown {town},2015-12-27,0\nTown {town},2016-01-03,2\n");
        }

        byte[] bytes = Encoding.Latin1.GetBytes($"{table}São Luís,2015-12-20,9\nSão Luís,2015-12-27,3\nSão Luís,2016-01-03,7");
        var one = ReadTable.Counts(bytes, "where: { town: sao luis }");

        Assert.Equal(NewYear, one.Brief);
        Assert.InRange(one.Sent.Length, 1, 2_000);
        Assert.Equal([100_009, 3, 200_007], ReadTable.Counts(Gzipped(bytes), "repeats: sum").Rows.Select(row => row.Count));
    }

    [Fact]
    public void A_zip_may_hold_notes_and_a_workbook()
    {
        using var book = new XLWorkbook();
        book.AddWorksheet("Zika").Cell(1, 1).InsertData(Plain.Split('\n').Select(line => line.Split(',')));
        var workbook = new MemoryStream();
        book.SaveAs(workbook);
        byte[] notes = "Version 2 of 2016\nRows 3"u8.ToArray();
        byte[] plain = Encoding.UTF8.GetBytes(Plain);

        Assert.Equal(
            NewYear, ReadTable.Counts(Zipped(("README.txt", notes), ("a/cases.csv", plain), ("__MACOSX/a.csv", notes))).Brief
        );
        Assert.Equal(NewYear, ReadTable.Counts(Zipped(("other.csv", notes), ("b/z.xlsx", workbook.ToArray())), "sheet: z").Brief);
    }

    [Fact]
    public void A_packed_file_that_is_cut_short_or_altered_is_refused()
    {
        byte[] rows = Encoding.UTF8.GetBytes(Plain + string.Concat(Enumerable.Range(0, 30_000).Select(line => $"# {line}\n")));
        byte[] gzip = Gzipped(rows);
        byte[] zip = Zipped(("cases.csv", Encoding.UTF8.GetBytes(Plain)));
        zip[zip.AsSpan().IndexOf("20,9"u8) + 3] = (byte)'8';

        Assert.Contains("cut short", ReadTable.Counts(gzip[..(gzip.Length / 2)]).Errors);
        Assert.Contains("damaged", ReadTable.Counts(zip).Errors);
    }

    [Fact]
    public void Input_past_a_limit_is_refused()
    {
        var bomb = new MemoryStream();
        using (var gzip = new GZipStream(bomb, CompressionLevel.Fastest))
        {
            byte[] megabyte = [.. Enumerable.Repeat((byte)'\n', 1_000_000)];
            Enumerable.Range(0, 501).ToList().ForEach(_ => gzip.Write(megabyte));
        }

        string days = string.Concat(Enumerable.Range(0, 300_000).Select(day => $"{day},1\n"));

        Assert.Contains("unpacked, the file is over the limit of 500 MB", ReadTable.Counts(bomb.ToArray()).Errors);
        Assert.Contains("over the limit of 2,000,000 characters", ReadTable.Counts(Plain + new string('x', 3_000_000)).Errors);
        Assert.Contains("dates and values are over the limit of 2 MB", ReadTable.Counts($"day,cases\n{days}").Errors);
    }

    [Theory]
    [InlineData("day,x\n0,1\n2,5", "between: hold", new[] { 1, 1, 5, 5, 5, 5.0 })]
    [InlineData("day,x\n1,1\n3,5", "every: 4", new[] { 3, 1, 3, 5, 3, 1.0 })]
    [InlineData("day,x\n-4,1\n-2,5\n0,1", "every: 4, between: hold", new[] { 1, 1, 5, 5, 1, 1.0 })]
    [InlineData("day,x\n0,1\n0,2\n1,7\n2,3\n2,4\n5,0\n5,0", "repeats: sum", new[] { 3, 5, 7, 14 / 3.0, 7 / 3.0, 0 })]
    [InlineData("day;x\n0;1,5 °C\n5;-999 °C\n6;7,5°C", "missing_codes: -999", new[] { 1.5, 2.5, 3.5, 4.5, 5.5, 6.5 })]
    [InlineData(
        "PARAMETER,YEAR,JAN,FEB,MAR,ANN\nT2M,2016,0,31,9,9\nRH,2016,1,1,1,1",
        "where: { parameter: t2m }", new[] { 0, 1, 2, 3, 4, 5.0 }
    )]
    public void A_tables_keys_shape_its_series(string table, string keys, double[] expected)
    {
        var read = ReadTable.Values(Encoding.UTF8.GetBytes(table), column: "", keys, "start: 2016-01-01, days: 5");

        Assert.Equal(expected, read.Series, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void A_scenarios_table_wins_over_its_models_and_a_repeating_one_is_integrated_exactly()
    {
        string model = $"tables: {{ rain: {{ file: absent.csv }} }}\n{Scenarios.Integral}";
        const string Scenario = """
            tables: { rain: { file: t.csv, every: 7, between: hold } }
            parameters: { f: series(rain) }
            time: { days: 700, burn_in: 14 }
            """;

        Near.Equal(102 * 0.25 * 8, Solved.Of(Scenario, model, table: "day,mm\n0,0\n3,8\n3.25,0").At("X", 700), 1e-10);
    }

    [Fact]
    public void Spellings_that_choose_the_same_rows_are_offered_once()
    {
        const string Towns = "date,town,cases\n2015-12-20,San José,9\n2015-12-20,Alfa,1\n2015-12-27,SAN\u00A0JOSE,3\n";

        ChoosableColumns columns = TableReader.ColumnsOf(new SourceFile("c.csv", Towns), new TableOptions());

        Assert.Equal(["San José", "Alfa"], Assert.Single(columns.Labels).Values);
    }

    private static byte[] Gzipped(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    private static byte[] Zipped(params (string Name, byte[] Bytes)[] files)
    {
        var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] bytes) in files)
            {
                using Stream entry = zip.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write(bytes);
            }
        }

        return packed.ToArray();
    }
}
