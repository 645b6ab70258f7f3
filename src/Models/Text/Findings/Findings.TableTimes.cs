using static ZikaCluster.Models.Text.Wording;

namespace ZikaCluster.Models.Text;

// Of the dates, weeks, months and day numbers in a table.
internal static partial class Findings
{
    public static Finding NoTimeColumn(IEnumerable<string> headings, bool isNamed, KeysPlace keys)
    {
        string naming = isNamed ? "" : $". If a column does hold them, {PutKey(keys, "columns: { date: … }")}";
        return Error(
            $"no dates or weeks are found under {QuotedList(headings)}; write them with their year, such as 2016-01-03 or "
                + $"2016-W01, one to a row{naming}"
        );
    }

    public static Finding WeeksOrMonths(string text, KeysPlace keys)
    {
        string forMonths = IsOfSeries(keys) ? "head the column 'month'" : PutKey(keys, "period: month");
        string forWeeks = PutKey(keys, "weeks: epidemiological", "weeks: iso");
        return Error($"{Quote(text)} could be a month or a week; for months, {forMonths}, and for weeks, {forWeeks}");
    }

    public static Finding WeeksOrDays(string heading, KeysPlace keys) =>
        Error(
            $"the numbers under {Quote(heading)} could be weeks, months or days of their year; for weeks, "
                + $"{PutKey(keys, "weeks: epidemiological", "weeks: iso")}. Otherwise head the column 'month' or 'DOY'"
        );

    public static Finding AmbiguousTimeColumn(IReadOnlyList<string> headings, string likeliest, string? count, KeysPlace keys) =>
        Error($"{QuotedList(headings)} could each give the date; {PutKey(keys, ColumnsKey(likeliest, count))}");

    public static Finding ColumnUsedTwice(string heading) =>
        Error($"{Quote(heading)} is named as both the date and the count; name another column for one of them");

    public static Finding AmbiguousDate(string text, IEnumerable<string> formats, KeysPlace keys)
    {
        IEnumerable<string> choices = formats.Select(format => $"date_format: {format}");
        string mend = (keys == KeysPlace.NewTable ? "write dates as year-month-day, or " : "") + PutKey(keys, choices);
        return Error($"{Quote(text)} can be read in more than one way; {mend}");
    }

    public static Finding UnknownDateFormat(string format) =>
        Error($"{Quote(format)} gives no order of day, month and year; write dd/mm/yyyy, mm/dd/yyyy or yyyy-mm-dd");

    public static Finding RowWithoutDate() => Error("the row has no date; give it one, or remove the row");

    /// <summary>The format is null if nothing has settled it.</summary>
    public static Finding UnreadableDate(string text, string? format)
    {
        string order = format is null ? "" : $" in the order {format}";
        return Error($"{Quote(text)} is not a date{order}; check its day, month and year");
    }

    public static Finding NotAMonth(string text) => Error($"{Quote(text)} is not a month; write it as 2016-01");

    public static Finding NotADayNumber(string text) =>
        Error($"{Quote(text)} is not a day number; write it as the other rows do");

    public static Finding NotAWeek(string text) => Error($"{Quote(text)} is not a week; write it as 2016-W01");

    public static Finding UnreadableCaseDate(string text, KeysPlace keys) =>
        Error($"{Quote(text)} is not a date; correct it, or to leave such cases out, {PutKey(keys, MissingCode(text))}");

    public static Finding WeekWithoutYear(string text, KeysPlace keys) =>
        Error($"the week {Quote(text)} has no year; {GiveYear(keys)}");

    public static Finding MonthWithoutYear(string text, KeysPlace keys) =>
        Error($"the month {Quote(text)} has no year; {GiveYear(keys)}");

    public static Finding WeekColumnsWithoutYear(bool areMonths, bool mayBeGiven, KeysPlace keys)
    {
        string mend = mayBeGiven
            ? $"{PutKey(keys, "year: …")}, with the first one's"
            : "write each year on the line above its first";
        return Error($"the {(areMonths ? "months" : "weeks")} run across as columns, and their year is not clear; {mend}");
    }

    public static Finding YearsUnclear() =>
        Error(
            "these weeks or months seem to be of more than one year, and repeat or are out of order, so 'year' cannot date them; "
                + "add a column 'year'"
        );

    public static Finding BuddhistYearsAssumed() =>
        Note("years from 2500 were read as Buddhist, which is 543 more than the common era's");

    public static Finding EndBeforeStart() =>
        Warning("this row ends before it starts, so its end was ignored and it lasts as long as the others; check both dates");

    public static Finding NoSuchWeek(int year, int week, bool isIso, KeysPlace keys)
    {
        string firstDay = isIso ? "Monday" : "Sunday";
        string mend = PutKey(keys, isIso ? "weeks: epidemiological" : "weeks: iso");
        return Error($"{year} has no week {week}, counting weeks from {firstDay}; check the row, or {mend}");
    }

    public static Finding WeekStartAssumed(bool isIso, KeysPlace keys)
    {
        if (isIso)
        {
            return Note("weeks were taken to start on Monday, as ISO weeks do");
        }

        string mend = PutKey(keys, "weeks: iso");
        return Note($"weeks were taken to start on Sunday; for Monday, {mend}");
    }

    public static Finding SpreadsheetDatesAssumed() =>
        Note("the numbers under the date's heading were read as a spreadsheet's dates");

    private static string GiveYear(KeysPlace keys) => $"add a column 'year', or {PutKey(keys, "year: …")}, with the first row's";
}
