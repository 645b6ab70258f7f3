using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.ScenarioFiles;

namespace ZikaCluster.Models.Resolution;

/// <summary>The names that a model declares, and the slots that binding adds to them.</summary>
internal sealed class SymbolTable
{
    private readonly List<Symbol> _symbols = [];
    private readonly Dictionary<string, Symbol> _byName = [];
    private readonly Dictionary<Symbol, Symbol> _changed = [];
    private readonly List<Series> _series = [];
    private readonly ModelFile _file;
    private readonly TimeTables _tables;
    private readonly ProblemList _problems;
    private DateOnly? _firstDate;
    private Symbol? _spent;

    public SymbolTable(ModelFile file, TimeTables tables, ProblemList problems)
    {
        (_file, _tables, _problems) = (file, tables, problems);
        _byName["t"] = Add("t", SymbolKind.Time, Place.StartOf(file.File.Name));
        Declare(file.Parameters.Select(entry => entry.Key), SymbolKind.Parameter);
        Declare(file.Compartments.Select(entry => entry.Key), SymbolKind.Compartment);
        Declare(file.Populations.Select(entry => entry.Key), SymbolKind.Population);
        Declare(file.Lets.Select(entry => entry.Key), SymbolKind.Let);
        Declare(file.Outputs.Select(entry => entry.Key), SymbolKind.Output);
        Rt = Add("rt", SymbolKind.Rt, Place.StartOf(file.File.Name));
        R0 = Add("r0", SymbolKind.R0, Place.StartOf(file.File.Name));
        Functions = new ModelFunctions(file.Functions, problems);
        foreach (string flow in file.Flows.Select(flow => flow.Name).Order(StringComparer.Ordinal))
        {
            FlowIndices[flow] = FlowIndices.Count;
        }
    }

    public IReadOnlyList<Symbol> Symbols => _symbols;

    public IReadOnlyList<Series> Series => _series;

    public Symbol Rt { get; }

    public Symbol R0 { get; }

    /// <summary>It takes a slot only in a model that asks for it.</summary>
    public Symbol Spent => _spent ??= Add("cost()", SymbolKind.Spent, Place.StartOf(_file.File.Name));

    public Dictionary<string, int> FlowIndices { get; } = [];

    public ModelFunctions Functions { get; }

    /// <summary>Null while a model is checked with no scenario.</summary>
    public TimeSettings? Time => _tables.Run;

    public Symbol? Find(string name) => _byName.GetValueOrDefault(name);

    public Symbol? Find(string name, SymbolKind kind)
    {
        Symbol? symbol = Find(name);
        return symbol?.Kind == kind ? symbol : null;
    }

    /// <summary>Finds the symbol that a key refers to, or reports why it cannot.</summary>
    public Symbol? Require(ScalarNode name, SymbolKind kind)
    {
        Symbol? symbol = Find(name.Text);
        if (symbol?.Kind == kind)
        {
            return symbol;
        }

        Finding finding = symbol is null
            ? Findings.NotInModel(name.Text, Keywords.Of(kind), NamesOf(other => other.Kind == kind))
            : Findings.WrongKindOfName(name.Text, Keywords.Of(symbol.Kind), Keywords.Of(kind));
        _problems.Add(name.Place, finding);
        return null;
    }

    /// <summary>Names to suggest. There are none once errors are no longer shown, since the search is costly.</summary>
    public IEnumerable<string> NamesOf(Func<Symbol, bool> fits) =>
        _problems.IsFull ? [] : _byName.Values.Where(fits).Select(symbol => symbol.Name);

    public Symbol Add(string name, SymbolKind kind, Place place)
    {
        _symbols.Add(new Symbol(_symbols.Count, name, kind, place));
        return _symbols[^1];
    }

    public Symbol AddChanged(Symbol parameter)
    {
        Symbol changed = _changed[parameter] = Add(parameter.Name, SymbolKind.Changed, parameter.Place);
        (changed.Min, changed.Max) = (parameter.Min, parameter.Max);
        return changed;
    }

    /// <summary>The symbol as interventions leave it.</summary>
    public Symbol AsChanged(Symbol symbol) => _changed.GetValueOrDefault(symbol, symbol);

    /// <summary>
    /// Null if the scenario has no start. A model that is checked alone starts on the first date that it names.
    /// </summary>
    public int? DayOf(DateOnly date)
    {
        DateOnly? start = _tables.Run is { } run ? run.Start : _firstDate ??= date;
        return date.DayNumber - start?.DayNumber;
    }

    /// <summary>Null if the table cannot be read. Its path starts from the file that names it.</summary>
    public Series? FindSeries(SeriesSyntax syntax, Place place)
    {
        if (_tables.Find(syntax.Path, _file.FolderOf(place), syntax.Column, place) is not { } table)
        {
            return null;
        }

        if (_series.Find(series => ReferenceEquals(series.Table, table)) is not { } found)
        {
            (double knot, double level, double slope, _) = table.After(0);
            _series.Add(found = new Series(table, Switch(knot), Switch(level), Switch(slope)));
        }

        return found;

        Symbol Switch(double atDayZero)
        {
            Symbol symbol = Add("series", SymbolKind.Switch, place);
            symbol.Definition = new Constant(atDayZero);
            return symbol;
        }
    }

    private void Declare(IEnumerable<ScalarNode> keys, SymbolKind kind)
    {
        foreach (ScalarNode key in keys.OrderBy(key => key.Text, StringComparer.Ordinal))
        {
            if (Names.Reserved.Contains(key.Text))
            {
                _problems.Add(key.Place, Findings.ReservedName(key.Text));
            }
            else if (!_file.IsWrittenOut && !Names.IsValid(key.Text))
            {
                _problems.Add(key.Place, Findings.BadName(key.Text));
            }
            else if (Find(key.Text) is { } earlier)
            {
                _problems.Add(key.Place, Findings.NameTaken(key.Text, Keywords.Of(earlier.Kind), earlier.Place.Line));
            }
            else
            {
                _byName[key.Text] = Add(key.Text, kind, key.Place);
            }
        }
    }
}
