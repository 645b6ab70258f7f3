using System.Text.RegularExpressions;

namespace ZikaCluster.Models.Tables;

/// <summary>Turns a table whose dates, weeks, months or years run across into one with a row for each value.</summary>
internal sealed partial class TimesAcross
{
    private readonly Row _header;
    private readonly TimeHeading[] _times;
    private readonly int[] _labels;
    private readonly WeekSystem _weeks;

    // The column that holds what the headings lack: the year, or the week or month.
    private readonly int? _down;

    private TimesAcross(Row header, TimeHeading[] times, int? down, TableOptions options)
    {
        (_header, _times, _down) = (header, times, down);
        _labels = [.. Enumerable.Range(0, times[0].Column)];
        _weeks = options.Weeks ?? WeekSystem.Epidemiological;
        bool isMonthly = times[0].Form == AcrossForm.Year
            ? Headings.IsMonth(header[down!.Value])
            : times[0].Form == AcrossForm.Month;
        Header = new Row(header.Line, [isMonthly ? "month" : "period", "count", .. _labels.Select(LabelHeading)]);
    }

    /// <summary>That of the turned table.</summary>
    public Row Header { get; }

    /// <summary>True if the year came from the key <c>year</c>.</summary>
    public bool LacksYears { get; private init; }

    /// <summary>Null unless the row at an index is such a header.</summary>
    public static TimesAcross? At(int index, IReadOnlyList<Row> rows, Sheet sheet, TableOptions options)
    {
        Row header = rows[index];
        TimeHeading[] times = TimeHeadings.In(index, rows, options);
        if (times.Length == 0)
        {
            return null;
        }

        IEnumerable<int> leading = Enumerable.Range(0, times[0].Column);
        if (times[0].Form == AcrossForm.Year)
        {
            return new TimesAcross(header, times, leading.First(column => TimeHeadings.IsPartOfYear(header[column])), options);
        }

        if (times.All(time => time.Number is null))
        {
            return new TimesAcross(header, times, down: null, options);
        }

        if (index > 0 && WithYearsAbove(times, rows[index - 1]) is { } dated)
        {
            return new TimesAcross(header, dated, down: null, options);
        }

        int[] numbers = [.. times.Select(time => time.Number).OfType<int>()];
        var season = Season.Of(numbers, times[0].InYear);
        Row first = rows[index + 1];
        bool repeats = times.DistinctBy(time => time.Number).Count() < times.Length;
        int? yearsDown = leading.Where(column => HoldsYears(column, header, first)).Cast<int?>().FirstOrDefault();

        // With years down the side, a heading holds only how many years on it is.
        int? year = yearsDown is null ? options.Year ?? YearInTitles(rows.Take(index)) : 0;
        bool mayCross = yearsDown is { } down ? Season.NamesTwoYears(first[down]) : options.Year is not null;
        if (season is null || repeats || year is null || (season.CrossesNewYear && !mayCross))
        {
            bool mayBeGiven = season is not null && !repeats && yearsDown is null;
            bool areMonths = times[0].Form == AcrossForm.Month;
            Finding finding = Findings.WeekColumnsWithoutYear(areMonths, mayBeGiven, options.KeysPlace);
            throw new RefusalException(sheet.PlaceOf(header), finding);
        }

        times = [.. times.Select(WithYear)];
        return new TimesAcross(header, times, yearsDown, options) { LacksYears = yearsDown is null && options.Year is not null };

        TimeHeading WithYear(TimeHeading time) =>
            time.Number is { } number ? time with { Year = year + season.YearsOn(number) } : time;
    }

    public IEnumerable<Row> Turn(IEnumerable<Row> rows)
    {
        foreach (Row row in rows.Where(HasValues))
        {
            // A row that names no year or week, such as that of the totals, keeps its words as a label.
            bool isDated = _down is not { } down || IsPartOfTime(row[down]);
            string[] labels = [.. _labels.Select(column => column == _down && isDated ? "" : row[column])];
            foreach (TimeHeading heading in _times)
            {
                string time = isDated ? TimeOf(heading, row) : "";
                string value = row[heading.Column];
                if (!IsUnusedLastWeek(time, value))
                {
                    yield return new Row(row.Line, [time, value, .. labels]);
                }
            }
        }
    }

    private static bool HoldsYears(int column, Row header, Row first)
    {
        bool mayBeHeadedSo = column == 0 || Headings.IsYear(header[column]);
        return mayBeHeadedSo && Season.YearIn(first[column]) is not null;
    }

    // A year stands over its first week or month, or over each.
    private static TimeHeading[]? WithYearsAbove(TimeHeading[] times, Row above)
    {
        List<TimeHeading> dated = [];
        int? year = null;
        foreach (TimeHeading time in times)
        {
            bool startsAgain = dated.Count > 0 && time.Number <= dated[^1].Number;
            year = Season.YearIn(above[time.Column]) ?? (startsAgain ? year + 1 : year);
            dated.Add(time with { Year = year });
        }

        return dated[0].Year is null ? null : [.. dated];
    }

    private static int? YearInTitles(IEnumerable<Row> titles)
    {
        string text = string.Join('\n', titles.SelectMany(row => row.Cells));
        MatchCollection matches = Year().Matches(text);
        string[] years = [.. matches.Select(match => match.Value).Distinct()];
        return years.Length == 1 ? Season.YearIn(years[0]) : null;
    }

    private bool HasValues(Row row) => _times.Any(time => row[time.Column].Length > 0);

    private string LabelHeading(int column) => _header[column].Length > 0 ? _header[column] : $"{column + 1}";

    private bool IsPartOfTime(string cell) =>
        _times[0].Form == AcrossForm.Year
            ? EpiWeeks.Parse(cell) is not null || DateSpelling.MonthNamed(cell) > 0
            : Season.YearIn(cell) is not null;

    private string TimeOf(TimeHeading heading, Row row)
    {
        string down = _down is { } column ? row[column] : "";
        if (heading.Form == AcrossForm.Year)
        {
            bool isBareWeek = Header[0] != "month" && !down.Any(char.IsLetter);
            return $"{heading.Year} {(isBareWeek ? "W" : "")}{down}";
        }

        int? year = heading.Year + (Season.YearIn(down) ?? 0);
        return heading.Number is null ? heading.Text : $"{year} {heading.Text}";
    }

    // A table of several years has a 53rd week for all of them.
    private bool IsUnusedLastWeek(string time, string value)
    {
        bool isNothing = value == "0" || NumberColumn.IsBlank(value) || NumberColumn.IsDash(value);
        bool mayBeLast = isNothing && time.EndsWith("53", StringComparison.Ordinal);
        return mayBeLast
            && EpiWeeks.Parse(time) is ({ } year, var week)
            && EpiWeeks.FirstDay(DateSpelling.FullYear(year), week, _weeks) is null;
    }

    [GeneratedRegex(@"\b(19|20)[0-9]{2}\b")]
    private static partial Regex Year();
}
