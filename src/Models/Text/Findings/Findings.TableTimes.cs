using static ZikaCluster.Models.Text.Wording;

namespace ZikaCluster.Models.Text;

// Of the dates, weeks, months and day numbers in a table.
internal static partial class Findings
{
    public static Finding NoTimeColumn(IEnumerable<string> headings) =>
        Error(
            $"no dates or weeks are found under {QuotedList(headings)}; write them with their year, such as 2016-01-03 or "
                + "2016-W01, one to a row"
        );

    public static Finding AmbiguousTimeColumn(IReadOnlyList<string> headings, KeysPlace keys)
    {
        string mend = PutKey(keys, $"columns: {{ date: {Plain(headings[0])} }}") ?? "keep one";
        return Error($"{QuotedList(headings)} could each give the date; {mend}");
    }

    public static Finding ColumnUsedTwice(string heading) =>
        Error($"{Quote(heading)} is named as both the date and the count; name another column for one of them");

    public static Finding AmbiguousDate(string text, IEnumerable<string> formats, KeysPlace keys)
    {
        IEnumerable<string> choices = formats.Select(format => $"date_format: {format}");
        string mend = PutKey(keys, choices) ?? "write dates as year-month-day, such as 2026-01-31";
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

    public static Finding WeekWithoutYear(string text) =>
        Error($"the week {Quote(text)} has no year; add a column 'year', or write it as 2016-W01");

    public static Finding WeekColumnsWithoutYear() =>
        Error(
            "the weeks run across as columns, and their year is not clear; write them as 2016-W01, or give one row to each week"
        );

    public static Finding NoSuchWeek(int year, int week, bool isIso, KeysPlace keys)
    {
        string firstDay = isIso ? "Monday" : "Sunday";
        string mend = PutKey(keys, isIso ? "weeks: epidemiological" : "weeks: iso") ?? "write dates";
        return Error($"{year} has no week {week}, counting weeks from {firstDay}; check the row, or {mend}");
    }

    public static Finding WeekStartAssumed(bool isIso, KeysPlace keys)
    {
        if (isIso)
        {
            return Note("weeks were taken to start on Monday, as ISO weeks do");
        }

        string mend = PutKey(keys, "weeks: iso") ?? "write dates";
        return Note($"weeks were taken to start on Sunday; for Monday, {mend}");
    }

    public static Finding SpreadsheetDatesAssumed() =>
        Note("the numbers under the date's heading were read as a spreadsheet's dates");
}
