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

    private const int BuddhistEra = 543;

    private static readonly string[][] MonthNames =
    [
        ["january", "enero", "janeiro", "janvier"],
        ["february", "febrero", "fevereiro", "fevrier"],
        ["march", "marzo", "marco", "mars"],
        ["april", "abril", "avril"],
        ["may", "mayo", "maio"],
        ["june", "junio", "junho", "juin"],
        ["july", "julio", "julho", "juillet"],
        ["august", "agosto", "aout"],
        ["september", "septiembre", "setiembre", "setembro", "septembre"],
        ["october", "octubre", "outubro", "octobre"],
        ["november", "noviembre", "novembro", "novembre"],
        ["december", "diciembre", "dezembro", "decembre"],
    ];

    private static readonly string[] IdleWords =
    [
        .. "monday tuesday wednesday thursday friday saturday sunday of the st nd rd".Split(' '),
        .. "lunes martes miercoles jueves viernes sabado domingo del".Split(' '),
        .. "segunda terca quarta quinta sexta feira o".Split(' '),
        .. "lundi mardi mercredi jeudi vendredi samedi dimanche le du er".Split(' '),
    ];

    /// <summary>Null unless the text has just three parts, or two for a month.</summary>
    public static DateSpelling? Of(string text, int parts = 3)
    {
        if (text.Length > LongestDate || !text.AsSpan().ContainsAnyInRange('0', '9'))
        {
            return null;
        }

        if (WeekDate().Match(text) is { Success: true } match)
        {
            return parts == 3 ? OfWeekDate(match) : null;
        }

        string bare = Compact().Replace(WithoutTimeOfDay(Headings.Fold(text)), "$1-$2-$3");
        string[] tokens = TokensOf(bare);
        return tokens.Length == parts && !Amount().IsMatch(bare) ? Of(tokens) : null;
    }

    /// <summary>Null unless they are a date's numbers, with at most one month's name.</summary>
    public static DateSpelling? Of(string[] tokens)
    {
        int monthPlace = Array.FindIndex(tokens, token => MonthOf(token) > 0);
        int numbersNeeded = monthPlace < 0 ? tokens.Length : tokens.Length - 1;
        if (tokens.Count(IsDateNumber) != numbersNeeded)
        {
            return null;
        }

        int yearPlace = Array.FindIndex(tokens, token => IsDigits(token) && token.Length == 4);
        return new DateSpelling([.. tokens.Select(ValueOf)], monthPlace, yearPlace);
    }

    /// <summary>The numbers and words of folded text, less the days of the week and such.</summary>
    public static string[] TokensOf(string folded)
    {
        string[] tokens = [.. Token().Matches(folded).Select(match => match.Value)];

        // "mar" is also Tuesday, which comes before the month.
        int named = Array.FindLastIndex(tokens, token => MonthOf(token) > 0);
        return [.. tokens.Where((token, index) => index == named || !IsIdle(token))];
    }

    /// <summary>From 1, or 0 if the text is not just a month's name.</summary>
    public static int MonthNamed(string text) => MonthOf(Headings.Fold(text).TrimEnd('.'));

    public static string WithoutTimeOfDay(string text) => text.Contains(':') ? TimeOfDay().Replace(text, "") : text;

    public static bool IsBuddhistYear(int year) => year is >= 2500 and <= 2699;

    /// <summary>Of a format such as dd/mm/yyyy, %d-%b-%y or day/month/year.</summary>
    public static DateOrder? OrderOf(string format) =>
        string.Concat(
            format
                .ToLowerInvariant()
                .Replace("day", "d", StringComparison.Ordinal)
                .Replace("year", "y", StringComparison.Ordinal)
                .Replace('b', 'm')
                .Replace('j', 'd')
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

    /// <summary>The year of the common era that a written one stands for.</summary>
    public static int FullYear(int year) =>
        year switch
        {
            < FirstShortYearOf1900s => 2000 + year,
            < 100 => 1900 + year,
            _ => IsBuddhistYear(year) ? year - BuddhistEra : year,
        };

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

    /// <summary>2016-01-03 and 3 Jan 2016 each mean one thing, whatever the other rows do.</summary>
    public DateOnly? AsSpeltOrIn(DateOrder order) =>
        (YearPlace, MonthPlace) switch
        {
            (0, _) => In(DateOrder.YearMonthDay),
            (2, 0) => In(DateOrder.MonthDayYear),
            (2, 1) => In(DateOrder.DayMonthYear),
            _ => In(order),
        };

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

    private static DateSpelling? OfWeekDate(Match match)
    {
        int[] numbers = [.. match.Groups.Values.Skip(1).Select(group => ValueOf(group.Value))];
        DateOnly? monday = EpiWeeks.FirstDay(numbers[0], numbers[1], WeekSystem.Iso);
        DateOnly? day = monday?.AddDays(numbers[2] - 1);
        return day is var (year, month, dayOfMonth) ? new DateSpelling([year, month, dayOfMonth], -1, YearPlace: 0) : null;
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

    // 0 for a word that names no month. "jui" could be two.
    private static int MonthOf(string word)
    {
        bool isTooShort = word.Length < 3 || word == "jui";
        return isTooShort ? 0 : 1 + Array.FindIndex(MonthNames, names => Abbreviates(word, names));
    }

    private static bool Abbreviates(string token, string[] words) =>
        words.Any(word => word.StartsWith(token, StringComparison.Ordinal));

    [GeneratedRegex(@"[tT ]\d{1,2}:\d\d.*$")]
    private static partial Regex TimeOfDay();

    [GeneratedRegex(@"^((?:19|20|25|26)[0-9]{2})(0[1-9]|1[0-2])([0-3][0-9])$")]
    private static partial Regex Compact();

    // ISO 8601's, such as 2016-W05-1.
    [GeneratedRegex(@"^([12][0-9]{3})-?[wW]([0-9]{2})-?([1-7])$")]
    private static partial Regex WeekDate();

    [GeneratedRegex(@"[0-9]+|[a-z]+")]
    private static partial Regex Token();

    // Such as 1,234.5, -1.5 or 4.2e+01.
    [GeneratedRegex(@"^[-+]|^[0-9]+[.,][0-9]+$|[0-9],[0-9]+[.,]|^[0-9.,]+e[-+]?[0-9]+$")]
    private static partial Regex Amount();
}
