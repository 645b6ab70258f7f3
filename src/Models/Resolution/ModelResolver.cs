using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.ScenarioFiles;
using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Resolution;

/// <summary>Turns a model file and the values that replace its own into a <see cref="Model"/>.</summary>
internal sealed class ModelResolver
{
    private readonly ModelFile _file;
    private readonly ProblemList _problems;
    private readonly SymbolTable _table;

    private ModelResolver(ModelFile file, TimeTables tables, ProblemList problems)
    {
        _file = file;
        _problems = problems;
        _table = new SymbolTable(file, tables, problems);
    }

    /// <summary>The passes, in order. Later layers of overrides win. The result is sound only if there are no errors.</summary>
    public static Model Resolve(
        ModelFile file,
        IEnumerable<Overrides> layers,
        IReadOnlyList<InterventionEntry> interventions,
        IReadOnlyList<Assignment> measures,
        TimeTables tables,
        ProblemList problems,
        Formula? dispersion = null
    )
    {
        int errorsBefore = problems.ErrorCount;
        var resolver = new ModelResolver(file, tables, problems);
        resolver.DefineValues(layers);
        Intervention[] controls = new InterventionResolver(resolver._table, file, problems).Resolve(interventions);
        Symbol? noise = dispersion is null ? null : resolver.DefineDispersion(dispersion);
        resolver.DefinePopulations();
        resolver.DefineRows(file.Lets, SymbolKind.Let);
        resolver.DefineRows(file.Outputs, SymbolKind.Output);
        Flow[] flows = [.. file.Flows.OrderBy(flow => flow.Name, StringComparer.Ordinal).Select(resolver.BindFlow)];
        Measure[] bound = [.. measures.OrderBy(measure => measure.Name, StringComparer.Ordinal).Select(resolver.BindMeasure)];
        List<Symbol> order = Dependencies.Sort(resolver._table.Symbols, file.File.Name, problems);
        var model = new Model(resolver._table.Symbols, order, flows, bound)
        {
            Interventions = controls,
            Series = resolver._table.Series,
            Dispersion = noise,
        };
        UsageChecks.Run(model, file, measures, problems);
        if (problems.ErrorCount == errorsBefore)
        {
            ReachChecks.Run(model, interventions, problems);
            InstantChecks.Run(model, file, problems);
            UnitChecks.Run(model, file, problems);
            TotalChecks.Run(model, tables.Run, problems);
        }

        ValueChecks.Run(model, file.File.Name, problems, everythingIsBound: problems.ErrorCount == errorsBefore);
        return model;
    }

    /// <summary>Checks a model file alone, with its own values and with each preset's.</summary>
    public static void Check(ModelFile file, FileFinder findFile, ProblemList problems)
    {
        var tables = new TimeTables(findFile, run: null, problems);
        Resolve(file, [], [], file.Measures, tables, problems);
        foreach (Preset preset in file.Presets)
        {
            Resolve(file, [preset.Overrides], [], file.Measures, tables, problems);
        }

        foreach (string preset in file.Printed.Select(figure => figure.Preset).Distinct())
        {
            ResolvePrinted(file, preset, tables, problems);
        }
    }

    /// <summary>The model at one preset, with that preset's printed figures as its measures.</summary>
    public static Model ResolvePrinted(ModelFile file, string preset, TimeTables tables, ProblemList problems)
    {
        PrintedFigure[] figures = [.. file.Printed.Where(figure => figure.Preset == preset)];
        Overrides[] layers = [.. file.Presets.Where(other => other.Name == preset).Select(other => other.Overrides)];
        Assignment[] measures = [.. figures.Select(figure => new Assignment(figure.Key, figure.Value))];
        Model model = Resolve(file, layers, [], measures, tables, problems);
        foreach (PrintedFigure figure in figures)
        {
            if (layers.Length == 0 && preset != ModelFile.DefaultPreset)
            {
                string mend = Wording.Suggest(preset, file.Presets.Select(other => other.Name));
                problems.Error(figure.Key.Place, $"the model has no preset {Wording.Quote(preset)}; {mend}");
            }

            SymbolKind kind = figure.Kind switch
            {
                FigureKind.TypeNumber => SymbolKind.Population,
                FigureKind.Elasticity or FigureKind.Threshold => SymbolKind.Parameter,
                _ => SymbolKind.Compartment,
            };
            bool namesThem = figure.Names.Count > 0 && figure.Names.All(name => model.Find(name.Text)?.Kind == kind);
            if (figure.Kind != FigureKind.R0 && !namesThem)
            {
                problems.Error(figure.Key.Place, $"this figure is of {SymbolTable.Describe(kind)}; name one of the model's under 'of'");
            }
        }

        return model;
    }

    private void DefineValues(IEnumerable<Overrides> layers)
    {
        SortedDictionary<int, Formula> formulas = [];
        foreach (ParameterEntry entry in _file.Parameters)
        {
            if (_table.Find(entry.Name, SymbolKind.Parameter) is { } symbol)
            {
                (symbol.Min, symbol.Max, formulas[symbol.Slot]) = (entry.Min, entry.Max, entry.Value);
            }
        }

        foreach (CompartmentEntry entry in _file.Compartments)
        {
            if (_table.Find(entry.Name, SymbolKind.Compartment) is { } symbol)
            {
                (symbol.Min, symbol.IsInfected, formulas[symbol.Slot]) = (0, entry.IsInfected, entry.Initial);
                symbol.IsMarkStated = entry.IsMarkStated;
                symbol.DiseaseFree = entry.DiseaseFree is null ? null : Bind(entry.DiseaseFree, Scope.DayZero);
            }
        }

        foreach (Overrides layer in layers)
        {
            Replace(layer.Parameters, SymbolKind.Parameter);
            Replace(layer.Initial, SymbolKind.Compartment);
        }

        foreach ((int slot, Formula formula) in formulas)
        {
            Symbol symbol = _table.Symbols[slot];
            symbol.Place = formula.Place;
            symbol.Definition = Bind(formula, symbol.Kind == SymbolKind.Parameter ? Scope.Parameter : Scope.DayZero, symbol);
        }

        void Replace(IReadOnlyList<Assignment> values, SymbolKind kind)
        {
            foreach (Assignment value in values)
            {
                if (_table.Require(value.Key, kind) is { } symbol)
                {
                    formulas[symbol.Slot] = value.Formula;
                }
            }
        }
    }

    private Symbol DefineDispersion(Formula formula)
    {
        Symbol symbol = _table.Add(
            _table.Find("dispersion") is null ? "dispersion" : "fit.dispersion",
            SymbolKind.Setting,
            formula.Place
        );
        (symbol.Min, symbol.Max) = (1e-6, 1e9);
        symbol.Definition = Bind(formula, Scope.Parameter, symbol);
        return symbol;
    }

    private void DefinePopulations()
    {
        foreach (PopulationEntry entry in _file.Populations)
        {
            SortedSet<int> slots = [];
            foreach (ScalarNode name in entry.Compartments)
            {
                if (_table.Require(name, SymbolKind.Compartment) is { } compartment && !slots.Add(compartment.Slot))
                {
                    _problems.Error(name.Place, $"{Wording.Quote(name.Text)} is in this population twice; keep one");
                }
            }

            if (entry.Compartments.Count == 0)
            {
                _problems.Error(
                    entry.Key.Place,
                    $"the population {Wording.Quote(entry.Name)} is empty; list its compartments, as in [S, I]"
                );
            }
            else if (slots.Count > 0 && _table.Find(entry.Name, SymbolKind.Population) is { } symbol)
            {
                symbol.Definition = Sum([.. slots]);
            }
        }
    }

    // A balanced tree stays shallow however many compartments there are.
    private static Expr Sum(ReadOnlySpan<int> slots) =>
        slots.Length == 1
            ? new Variable(slots[0])
            : new Operation(Operator.Add, Sum(slots[..(slots.Length / 2)]), Sum(slots[(slots.Length / 2)..]));

    private void DefineRows(IReadOnlyList<Assignment> entries, SymbolKind kind)
    {
        foreach (Assignment entry in entries)
        {
            if (_table.Find(entry.Name, kind) is { } symbol)
            {
                symbol.Definition = Bind(entry.Formula, Scope.Row);
            }
        }
    }

    private Flow BindFlow(FlowEntry flow) =>
        new(
            flow.Name,
            flow.From is null ? null : _table.Require(flow.From, SymbolKind.Compartment),
            flow.To is null ? null : _table.Require(flow.To, SymbolKind.Compartment),
            Bind(flow.Rate, Scope.Rate),
            flow.IsInfection,
            flow.IsMarkStated
            );

    private Measure BindMeasure(Assignment measure) => new(measure.Name, Bind(measure.Formula, Scope.Measure));

    private Expr Bind(Formula formula, Scope scope, Symbol? owner = null) =>
        new Binder(_table, _problems, formula, owner).Bind(scope);
}
