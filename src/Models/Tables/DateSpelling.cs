using System.Globalization;
using System.Text.RegularExpressions;

namespace ZikaCluster.Models.Tables;

/// <summary>The order of a date's parts. The numbers are stored, so they never change.</summary>
internal enum DateOrder
{
    DayMonthYear = 1,
    MonthDayYear = 2,
    YearMonthDay = 3,
}

/// <summary>A date as it is spelt, before the order of its parts is known. A place is −1 if nothing marks it.</summary>
internal sealed partial record DateSpelling(int[] Parts, int MonthPlace, int YearPlace)
{
    private const int LongestDate = 60;
    private const int FirstShortYearOf1900s = 70;

    private static readonly string[][] MonthNames =
    [
        ["january", "enero", "janeiro"],
        ["february", "febrero", "fevereiro"],
        ["march", "marzo", "marco"],
        ["april", "abril"],
        ["may", "mayo", "maio"],
        ["june", "junio", "junho"],
        ["july", "julio", "julho"],
        ["august", "agosto"],
        ["september", "septiembre", "setiembre", "setembro"],
        ["october", "octubre", "outubro"],
        ["november", "noviembre", "novembro"],
        ["december", "diciembre", "dezembro"],
    ];

    private static readonly string[] IdleWords =
    [
        .. "monday tuesday wednesday thursday friday saturday sunday of the st nd rd".Split(' '),
        .. "lunes martes miercoles jueves viernes sabado domingo del".Split(' '),
        .. "segunda terca quarta quinta sexta feira o".Split(' '),
    ];

    /// <summary>Null unless the text has just three parts, or two for a month.</summary>
    public static DateSpelling? Of(string text, int parts = 3)
    {
        if (text.Length > LongestDate)
        {
            return null;
        }

        string bare = Compact().Replace(TimeOfDay().Replace(Headings.Fold(text), ""), "$1-$2-$3");
        string[] tokens = [.. Token().Matches(bare).Select(match => match.Value)];

        // "mar" is also Tuesday, which comes before the month.
        int named = Array.FindLastIndex(tokens, token => MonthOf(token) > 0);
        tokens = [.. tokens.Where((token, index) => index == named || !IsIdle(token))];
        int numbersNeeded = named < 0 ? parts : parts - 1;
        bool hasParts = tokens.Length == parts && tokens.Count(IsDateNumber) == numbersNeeded;
        if (!hasParts || Amount().IsMatch(bare))
        {
            return null;
        }

        int monthPlace = Array.FindIndex(tokens, token => !IsDigits(token));
        int yearPlace = Array.FindIndex(tokens, token => IsDigits(token) && token.Length == 4);
        return new DateSpelling([.. tokens.Select(ValueOf)], monthPlace, yearPlace);
    }

    /// <summary>Of a format such as dd/mm/yyyy, %d-%b-%y or day/month/year.</summary>
    public static DateOrder? OrderOf(string format) =>
        string.Concat(
            format
                .ToLowerInvariant()
                .Replace("day", "d", StringComparison.Ordinal)
                .Replace("year", "y", StringComparison.Ordinal)
                .Replace('b', 'm')
                .Replace('a', 'y')
                .Where("dmy".Contains)
                .Distinct()
        ) switch
        {
            "dmy" => DateOrder.DayMonthYear,
            "mdy" => DateOrder.MonthDayYear,
            "ymd" => DateOrder.YearMonthDay,
            _ => null,
        };

    public static string FormatOf(DateOrder order) =>
        order switch
        {
            DateOrder.DayMonthYear => "dd/mm/yyyy",
            DateOrder.MonthDayYear => "mm/dd/yyyy",
            _ => "yyyy-mm-dd",
        };

    public static int FullYear(int year) => year >= 100 ? year : year + (year < FirstShortYearOf1900s ? 2000 : 1900);

    /// <summary>Null if that order gives no date.</summary>
    public DateOnly? In(DateOrder order)
    {
        (int y, int m, int d) = order switch
        {
            DateOrder.DayMonthYear => (2, 1, 0),
            DateOrder.MonthDayYear => (2, 0, 1),
            _ => (0, 1, 2),
        };
        return (MonthPlace < 0 || MonthPlace == m) && (YearPlace < 0 || YearPlace == y)
            ? Date(FullYear(Parts[y]), Parts[m], Parts[d])
            : null;
    }

    /// <summary>The first day of the month that two parts name.</summary>
    public DateOnly? AsMonth()
    {
        // A short year is known only by following a month's name.
        if (YearPlace < 0 && MonthPlace != 0)
        {
            return null;
        }

        int y = YearPlace >= 0 ? YearPlace : 1;
        return Date(FullYear(Parts[y]), Parts[1 - y], 1);
    }

    private static DateOnly? Date(int year, int month, int day)
    {
        bool isMonth = year is >= 1000 and <= 9000 && month is >= 1 and <= 12;
        bool isDay = isMonth && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        return isDay ? new DateOnly(year, month, day) : null;
    }

    private static bool IsDigits(string token) => char.IsAsciiDigit(token[0]);

    private static bool IsDateNumber(string token) => IsDigits(token) && token.Length is 1 or 2 or 4;

    private static bool IsIdle(string token) => Abbreviates(token, IdleWords);

    private static int ValueOf(string token) =>
        IsDigits(token) ? int.Parse(token, CultureInfo.InvariantCulture) : MonthOf(token);

    // 0 for a word that names no month.
    private static int MonthOf(string word) =>
        word.Length < 3 ? 0 : 1 + Array.FindIndex(MonthNames, names => Abbreviates(word, names));

    private static bool Abbreviates(string token, string[] words) =>
        words.Any(word => word.StartsWith(token, StringComparison.Ordinal));

    [GeneratedRegex(@"[t ]\d{1,2}:\d\d.*$")]
    private static partial Regex TimeOfDay();

    [GeneratedRegex(@"^((?:19|20)[0-9]{2})(0[1-9]|1[0-2])([0-3][0-9])$")]
    private static partial Regex Compact();

    [GeneratedRegex(@"[0-9]+|[a-z]+")]
    private static partial Regex Token();

    // Such as 1,234.5 or -1.5.
    [GeneratedRegex(@"^[-+]|^[0-9]+[.,][0-9]+$|[0-9],[0-9]+[.,]")]
    private static partial Regex Amount();
}
