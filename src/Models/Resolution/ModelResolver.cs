using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.Strata;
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

    private string DispersionName => _table.Find("dispersion") is null ? "dispersion" : "fit.dispersion";

    /// <summary>The passes, in order. The parts have no strata. The result is sound only if there are no errors.</summary>
    public static Model Resolve(ModelParts parts, TimeTables tables, ProblemList problems)
    {
        Interruption.Check();
        (ModelFile file, IReadOnlyList<Overrides> layers, IReadOnlyList<Assignment> measures) = parts;
        int errorsBefore = problems.ErrorCount;
        var resolver = new ModelResolver(file, tables, problems);
        SymbolTable table = resolver._table;
        resolver.DefineValues(layers);
        resolver.OpenChoices(parts.Choices);
        // Interventions act on a parameter as it has drifted.
        ILookup<bool, DriftEntry> isOfDispersion = parts.Drifts.ToLookup(entry =>
            parts.Dispersion is not null && entry.Name.Text == resolver.DispersionName
        );
        List<Drift> drifts = [.. resolver.DefineDrifts(isOfDispersion[false])];
        Intervention[] interventions = new InterventionResolver(table, file, problems).Resolve(parts.Interventions);
        Symbol? dispersion = parts.Dispersion is { } written ? resolver.DefineDispersion(written) : null;
        drifts.AddRange(isOfDispersion[true].Select(entry => Drift.Of(dispersion!, entry, table)));
        resolver.DefinePopulations();
        resolver.DefineRows(file.Lets, SymbolKind.Let);
        resolver.DefineRows(file.Outputs, SymbolKind.Output);
        Flow[] flows = resolver.BindFlows();
        Measure[] bound = resolver.BindMeasures(measures);
        GoalBinder? goalBinder = parts.Goals.Count > 0 ? new GoalBinder(table, bound, problems) : null;
        Goals? goals = goalBinder?.Bind(parts.Goals);
        resolver.CheckUncalledFunctions(tables);
        List<Symbol> order = Dependencies.Sort(table.Symbols, file.File.Name, problems);
        var model = new Model(table.Symbols, order, flows, [.. bound, .. goalBinder?.Added ?? []])
        {
            Goals = goals,
            Interventions = interventions,
            Series = table.Series,
            Dispersion = dispersion,
            Drifts = drifts,
            BurnIn = tables.Run?.BurnIn ?? 0,
        };
        UsageChecks.Run(model, file, measures, problems);
        if (goals is not null)
        {
            GoalBinder.Check(model, goals, problems);
        }

        if (problems.ErrorCount == errorsBefore)
        {
            ReachChecks.Run(model, parts.Interventions, problems);
            InstantChecks.Run(model, file, problems);
            UnitChecks.Run(model, file, problems);
            ReductionChecks.Run(model, tables.Run, problems);
        }

        ValueChecks.Run(model, file.File.Name, problems, everythingIsBound: problems.ErrorCount == errorsBefore);
        return model;
    }

    /// <summary>The checks that must be made again when only some of a model's numbers have changed.</summary>
    public static void CheckValues(Model model, ModelFile file, TimeTables tables, ProblemList problems)
    {
        // Mistakes in names are those of every arm, and their stand-ins would only be mistaken again.
        bool isBound = !problems.HasErrors;
        if (isBound && model.Symbols.Any(symbol => symbol.IsReduction))
        {
            ReductionChecks.Run(model, tables.Run, problems);
        }

        if (isBound && (model.VariesInTime || model.Interventions.Count > 0))
        {
            InstantChecks.Run(model, file, problems);
        }

        ValueChecks.Run(model, file.File.Name, problems, everythingIsBound: isBound);
    }

    private void DefineValues(IEnumerable<Overrides> layers)
    {
        Dictionary<int, Formula> formulas = [];
        HashSet<int> ofPeople = [];
        foreach (ParameterEntry entry in _file.Parameters)
        {
            if (_table.Find(entry.Name, SymbolKind.Parameter) is { } symbol)
            {
                symbol.Min = entry.Min;
                symbol.Max = entry.Max;
                formulas[symbol.Slot] = entry.Value;
                if (entry.CountsPeople)
                {
                    ofPeople.Add(symbol.Slot);
                }
            }
        }

        foreach (CompartmentEntry entry in _file.Compartments)
        {
            if (_table.Find(entry.Name, SymbolKind.Compartment) is { } symbol)
            {
                formulas[symbol.Slot] = entry.Initial;
                symbol.Min = 0;
                symbol.IsInfected = entry.IsInfected;
                symbol.IsContinuous = entry.IsContinuous ?? false;
                symbol.IsMarkStated = entry.IsMarkStated;
                symbol.DiseaseFree = entry.DiseaseFree is null ? null : Bind(entry.DiseaseFree, Scope.DayZero);
            }
        }

        foreach (Overrides layer in layers)
        {
            Replace(layer.Parameters, SymbolKind.Parameter);
            Replace(layer.Initial, SymbolKind.Compartment);
        }

        foreach (int slot in formulas.Keys.Order())
        {
            Formula formula = formulas[slot];
            if (ofPeople.Contains(slot) && NumberColumn.HasOneThousandsDot(formula.Text))
            {
                _problems.Add(formula.Place, Findings.DotReadAsDecimal(formula.Text));
            }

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

    private void OpenChoices(IReadOnlyList<string> choices)
    {
        foreach (Symbol symbol in choices.Count > 0 ? _table.Symbols : [])
        {
            symbol.IsChoice = symbol.Kind == SymbolKind.Parameter && choices.Contains(Names.WithoutLabels(symbol.Name));
        }
    }

    private IEnumerable<Drift> DefineDrifts(IEnumerable<DriftEntry> entries)
    {
        foreach (DriftEntry entry in entries)
        {
            if (_table.Require(entry.Name, SymbolKind.Parameter) is { } parameter)
            {
                yield return Drift.Of(parameter, entry, _table);
            }
        }
    }

    private Symbol DefineDispersion(Formula formula)
    {
        Symbol symbol = _table.Add(DispersionName, SymbolKind.Setting, formula.Place);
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
                    _problems.Add(name.Place, Findings.RepeatedInPopulation(name.Text));
                }
            }

            if (entry.Compartments.Count == 0)
            {
                _problems.Add(entry.Key.Place, Findings.EmptyPopulation(entry.Name));
            }
            else if (slots.Count > 0 && _table.Find(entry.Name, SymbolKind.Population) is { } symbol)
            {
                symbol.Definition = Sum([.. slots]);
            }
        }
    }

    // A balanced tree stays shallow however many compartments there are.
    private static Expr Sum(ReadOnlySpan<int> slots)
    {
        int half = slots.Length / 2;
        if (half == 0)
        {
            return new Variable(slots[0]);
        }

        return new Operation(Operator.Add, Sum(slots[..half]), Sum(slots[half..]));
    }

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

    // A table of their own keeps the series that they name out of the model.
    private void CheckUncalledFunctions(TimeTables tables)
    {
        SymbolTable? scratch = null;
        foreach (FunctionEntry function in _table.Functions.Uncalled)
        {
            scratch ??= new SymbolTable(_file, tables, new ProblemList());
            Syntax[] arguments = [.. function.Arguments.Select(_ => new NumberSyntax(0, 1))];
            var call = new Formula(function.Key, new CallSyntax(0, function.Name, arguments));
            new Binder(scratch, _problems, call).BindTrigger();
        }
    }

    private Flow[] BindFlows() => [.. _file.Flows.OrderBy(flow => flow.Name, StringComparer.Ordinal).Select(BindFlow)];

    private Measure[] BindMeasures(IEnumerable<Assignment> measures) =>
        [.. measures.OrderBy(measure => measure.Name, StringComparer.Ordinal).Select(BindMeasure)];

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
