using static ZikaCluster.Models.Text.Wording;

namespace ZikaCluster.Models.Text;

// Of a table's sheets, columns, rows and numbers.
internal static partial class Findings
{
    public static Finding NotATable() => Error("this is not a text table or a workbook; save it as .csv or .xlsx");

    public static Finding RunawayQuote() => Error("a quote on this line runs on over the next rows; close it, or remove it");

    public static Finding TooManyCells(int limit) =>
        Error($"the row has over {Count(limit)} cells, the limit; remove the columns that are not needed");

    public static Finding NoDataRows() =>
        Error("the table has no rows of a date and a number; give it a header, and such rows");

    public static Finding UnknownSheet(string file, string name, IEnumerable<string> sheets) =>
        Error($"{file} has no sheet {Quote(name)}; {Suggest(name, sheets)}");

    public static Finding AmbiguousSheet(IReadOnlyList<string> sheets, KeysPlace keys)
    {
        string mend = PutKey(keys, $"sheet: {sheets[0]}") ?? "keep one";
        return Error($"the sheets {QuotedList(sheets)} each hold a table; {mend}");
    }

    public static Finding UnknownColumn(string file, string name, IEnumerable<string> headings) =>
        Error($"{file} has no column {Quote(name)}; {Suggest(name, headings.Select(Plain))}");

    public static Finding RepeatedColumn(string name) => Error($"several columns are named {Quote(name)}; rename all but one");

    public static Finding NoValueColumn(IEnumerable<string> headings) =>
        Error($"no column of numbers is found beside the dates, among {QuotedList(headings)}; add one");

    public static Finding NoCountColumn(IEnumerable<string> headings, KeysPlace keys) =>
        Error(
            $"none of {QuotedList(headings)} seems to count cases; give the cases of each date, or if one does, "
                + PutKey(keys, "columns: { count: … }")
        );

    public static Finding AmbiguousValueColumn(IEnumerable<string> headings, string likeliest, KeysPlace keys)
    {
        string role = keys == KeysPlace.None ? "series" : "count";
        string mend = PutKey(keys, $"columns: {{ count: {Plain(likeliest)} }}") ?? "name one after the file, in series(…)";
        return Error($"{QuotedList(headings)} could each be the {role}; {mend}");
    }

    public static Finding RaggedRow() =>
        Error("the row has more cells than the header; write numbers with no commas, or put them in quotes");

    public static Finding NotACount(string cell) =>
        Error($"{Quote(cell)} is not a count; write a whole number from 0 to {Count(Limits.Count)}, or leave it empty");

    public static Finding UnreadableNumber(string cell) =>
        Error($"{Quote(cell)} is not a number that can be read only one way; write it like 1250 or 0.5");

    public static Finding DashReadAsZero(string cell) =>
        Note($"{Quote(cell)} was read as 0; leave the cell empty if the count is not known");

    public static Finding ThousandsMarkAssumed(string cell, double value) => Note($"{Quote(cell)} was read as {Exact(value)}");

    public static Finding TotalMismatch(double stated, double sum) =>
        Warning($"this total is {Count(stated)}, but the rows add up to {Count(sum)}; check that none is missing");

    public static Finding TotalsLeftOut(int rows) =>
        Note(
            rows == 1 ? "this row is a total, and was left out" : $"this row and {rows - 1} more are totals, and were left out"
        );

    // The mend of giving one of these keys. Null for a table that takes none.
    private static string? PutKey(KeysPlace place, params IEnumerable<string> keys)
    {
        string choices = string.Join(" or ", keys.Select(Quote));
        return place switch
        {
            KeysPlace.Fit => $"put {choices} under 'fit'",
            KeysPlace.Update => $"put {choices} among the update's keys (--fit)",
            _ => null,
        };
    }
}
