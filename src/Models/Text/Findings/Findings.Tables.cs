using static ZikaCluster.Models.Text.Wording;

namespace ZikaCluster.Models.Text;

// Of a table's file, sheets, columns and numbers.
internal static partial class Findings
{
    private const int Megabyte = 1_000_000;

    public static Finding NotATable() => Error("this is not a text table or a workbook; save it as .csv or .xlsx");

    public static Finding NulInTable() =>
        Error("this line holds a NUL character, as a damaged file does; remove it, or fetch the file again");

    public static Finding TableTooLarge(bool isUnpacked) =>
        Error(
            $"{(isUnpacked ? "unpacked, " : "")}the file is over the limit of {Limits.TableBytes / Megabyte} MB; export a "
                + "part of it"
        );

    public static Finding WorkbookTooLarge() =>
        Error(
            $"unpacked, this workbook or inner zip is over the limit of {Limits.WorkbookBytes / Megabyte} MB; save the table "
                + "as .csv"
        );

    public static Finding TooManyPackedFiles() =>
        Error($"the zip holds over {Count(Limits.PackedFiles)} files, the limit; take out the one that you need");

    public static Finding DamagedArchive() =>
        Error(
            "the file cannot be unpacked, since it is damaged, cut short or has a password; fetch it again, or unpack it yourself"
        );

    public static Finding TooManyDates(KeysPlace keys) =>
        Error(
            $"by this row, the table's dates and values are over the limit of {Limits.FileBytes / Megabyte} MB; export fewer "
                + $"dates, or {PutKey(keys, "where: { column: value }")}"
        );

    public static Finding NotInExtract() =>
        Error(
            "only the rows and the column that were first asked for were kept from this file; run the scenario again from "
                + "its files"
        );

    public static Finding UnknownEncoding(string name) =>
        Error($"{Quote(name)} is not an encoding that is known; write one such as utf-8, windows-1252, windows-874 or shift_jis");

    public static Finding RunawayQuote() => Error("a quote on this line runs on over the next rows; close it, or remove it");

    public static Finding TooManyCells(int limit) =>
        Error($"the row has over {Count(limit)} cells, the limit; remove the columns that are not needed");

    public static Finding RowTooLong() =>
        Error($"this line is over the limit of {Count(Limits.RowLength)} characters; give the table a line for each row");

    public static Finding NoDataRows() =>
        Error("the table has no rows of a date and a number; give it a header, and such rows");

    public static Finding OnlyDates(KeysPlace keys) =>
        Error($"the table has dates but no numbers beside them; add a column of them{IfLineList(keys)}");

    public static Finding UnknownSheet(string file, string name, IEnumerable<string> sheets) =>
        Error($"{file} has no sheet {Quote(name)}; {Suggest(name, sheets.Select(Plain))}");

    public static Finding AmbiguousSheet(IReadOnlyList<string> sheets, KeysPlace keys) =>
        Error($"the sheets {QuotedList(sheets)} each hold a table; {PutKey(keys, $"sheet: {AsYaml(sheets[0])}")}");

    public static Finding UnknownColumn(string file, string name, IEnumerable<string> headings) =>
        Error($"{file} has no column {Quote(name)}; {Suggest(name, headings.Select(Plain))}");

    public static Finding RepeatedColumn(string name) => Error($"several columns are named {Quote(name)}; rename all but one");

    public static Finding ColumnOfTurnedTable(string file) =>
        Error($"the times in {file} run across, so no one column holds its values; name none, and choose a row with 'where'");

    public static Finding NoValueColumn(IEnumerable<string> headings, KeysPlace keys) =>
        Error($"no column of numbers is found beside the dates, among {QuotedList(headings)}; add one{IfLineList(keys)}");

    public static Finding NoCountColumn(IEnumerable<string> headings, KeysPlace keys) =>
        Error(
            $"none of {QuotedList(headings)} seems to count cases; if one does, {PutKey(keys, "columns: { count: … }")}"
                + IfLineList(keys)
        );

    public static Finding AmbiguousValueColumn(IEnumerable<string> headings, string likeliest, string? date, KeysPlace keys)
    {
        if (IsOfSeries(keys))
        {
            return Error($"{QuotedList(headings)} could each be the series; name one after the table, in series(…)");
        }

        string mend = PutKey(keys, ColumnsKey(date, likeliest));
        return Error($"{QuotedList(headings)} could each be the count; {mend}{IfLineList(keys)}");
    }

    public static Finding RaggedRow() =>
        Error(
            "the row has more cells than the header; write numbers with no commas, or put them in quotes, or give the extra "
                + "column a heading"
        );

    public static Finding NotACount(string cell, KeysPlace keys) =>
        Error(
            $"{Quote(cell)} is not a count; write a whole number from 0 to {Count(Limits.Count)}, or if it stands for none "
                + $"that is known, {PutKey(keys, MissingCode(cell))}"
        );

    public static Finding UnreadableNumber(string cell, bool isAmbiguous, KeysPlace keys) =>
        Error(
            $"{Quote(cell)} is not a number{(isAmbiguous ? " that can be read only one way" : "")}; write it like 1250 or 0.5, "
                + $"or if it stands for none that is known, {PutKey(keys, MissingCode(cell))}"
        );

    public static Finding UnlistedCode(double value, KeysPlace keys) =>
        Error(
            $"{Exact(value)} is a common code for a missing value, and hardly a measurement; "
                + $"{PutKey(keys, MissingCode(Exact(value)))}"
        );

    public static Finding UnitDropped(string unit) =>
        Note($"the unit {Quote(unit)} was dropped from the values, and converts nothing");

    public static Finding MixedUnits(string cell, string first) =>
        Error($"{Quote(cell)} is in another unit than {Quote(first)}; convert the column to one");

    public static Finding DashReadAsZero(string cell) =>
        Note($"{Quote(cell)} was read as 0; leave the cell empty if the count is not known, or list it under 'missing_codes'");

    public static Finding ThousandsMarkAssumed(string cell, double value) => Note($"{Quote(cell)} was read as {Exact(value)}");

    private static string MissingCode(string cell) => $"missing_codes: [{AsYaml(cell)}]";
}
