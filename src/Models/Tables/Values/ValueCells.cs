namespace ZikaCluster.Models.Tables;

/// <summary>A cell's value, which is null where it is missing or has a fault.</summary>
internal readonly record struct CellValue(double? Value, Finding? Fault = null);

/// <summary>Reads the cells of a column of counts or of measurements, and keeps what it had to assume.</summary>
internal sealed class ValueCells
{
    private static readonly double[] UsualCodes = [-999, -9999, -999.9, -9999.9];

    private readonly TableOptions _options;
    private readonly HashSet<string> _codes;
    private readonly double[] _numericCodes;
    private readonly NumberColumn _numbers;
    private readonly Dictionary<string, RowFault> _assumptions = [];
    private string? _firstWithUnit;

    /// <summary>The sample settles the decimal mark.</summary>
    public ValueCells(IEnumerable<string> sample, string separator, TableOptions options)
    {
        _options = options;
        _codes = [.. options.MissingCodes.Select(Headings.FoldLabel)];
        var plain = new NumberColumn([], separator: ",", holdsCounts: false);
        _numericCodes = [.. options.MissingCodes.Select(plain.Read).OfType<double>()];
        string[] numbers = [.. sample.Where(cell => !IsMissing(cell)).Select(NumberIn)];
        _numbers = new NumberColumn(numbers, separator, options.HoldsCounts);
    }

    /// <summary>The first of each kind.</summary>
    public IEnumerable<RowFault> Assumptions => _assumptions.Values;

    public bool IsMissing(string cell)
    {
        if (NumberColumn.IsBlank(cell) || _codes.Count == 0)
        {
            return NumberColumn.IsBlank(cell);
        }

        string number = NumberIn(cell);
        return _codes.Contains(Headings.FoldLabel(cell))
            || Array.Exists(_numericCodes, code => NumberColumn.Equals(number, code));
    }

    /// <summary>For a row that is not itself data, such as a total.</summary>
    public double? Peek(string cell) => NumberColumn.IsDash(cell) ? 0 : _numbers.Read(NumberIn(cell));

    public CellValue Read(string cell, int line)
    {
        if (IsMissing(cell))
        {
            return default;
        }

        string number = NumberIn(cell);
        double? value = _numbers.Read(number);
        if (value is not null && _numbers.HasThousandsMark(number))
        {
            Assume("thousands", line, () => Findings.ThousandsMarkAssumed(number, value.Value));
        }

        bool hasUnit = number != cell;
        return _options.HoldsCounts ? Count(cell, value, line) : Measurement(cell, value, hasUnit, line);
    }

    private string NumberIn(string cell) => _options.HoldsCounts ? cell : Units.Split(cell).Number;

    private CellValue Count(string cell, double? value, int line)
    {
        if (NumberColumn.IsDash(cell))
        {
            Assume("dash", line, () => Findings.DashReadAsZero(cell));
            return new CellValue(0);
        }

        bool isCount = value is >= 0 and <= Limits.Count && double.IsInteger(value.Value);
        return isCount ? new CellValue(value) : new CellValue(null, Findings.NotACount(cell, _options.KeysPlace));
    }

    private CellValue Measurement(string cell, double? value, bool hasUnit, int line)
    {
        if (value is null || UsualCodes.Contains(value.Value))
        {
            Finding fault = value is null
                ? Findings.UnreadableNumber(cell, isAmbiguous: NumberColumn.IsNumber(NumberIn(cell)), _options.KeysPlace)
                : Findings.UnlistedCode(value.Value, _options.KeysPlace);
            return new CellValue(null, fault);
        }

        if (hasUnit)
        {
            _firstWithUnit ??= cell;
            string unit = Units.Split(cell).Unit;
            Assume("unit", line, () => Findings.UnitDropped(unit));
            if (Plain(unit) != Plain(Units.Split(_firstWithUnit).Unit))
            {
                return new CellValue(null, Findings.MixedUnits(cell, _firstWithUnit));
            }
        }

        return new CellValue(value);

        static string Plain(string unit) => unit.Replace(" ", "", StringComparison.Ordinal).Replace('º', '°').ToUpperInvariant();
    }

    private void Assume(string kind, int line, Func<Finding> finding)
    {
        if (!_assumptions.ContainsKey(kind))
        {
            _assumptions[kind] = new RowFault(line, finding());
        }
    }
}
