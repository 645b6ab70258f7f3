using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.Resolution;

/// <summary>Orders definitions, and works out what each depends on.</summary>
internal static class Dependencies
{
    private const int LongestLoopShown = 12;

    private enum Visit
    {
        New,
        Open,
        Done,
    }

    /// <summary>
    /// Puts each symbol after those that it uses. The search keeps its own stack, as chains of names can be long.
    /// </summary>
    public static List<Symbol> Sort(IReadOnlyList<Symbol> symbols, string modelFile, ProblemList problems)
    {
        List<Symbol> order = [];
        var visits = new Visit[symbols.Count];
        var path = new Stack<Step>();
        foreach (Symbol root in symbols.Where(symbol => visits[symbol.Slot] == Visit.New))
        {
            Open(root);
            while (path.TryPeek(out Step? top))
            {
                if (top.Visited == top.Inputs.Count)
                {
                    visits[top.Symbol.Slot] = Visit.Done;
                    Classify(top.Symbol, top.Inputs, symbols);
                    order.Add(path.Pop().Symbol);
                    continue;
                }

                int input = top.Inputs[top.Visited++];
                if (visits[input] == Visit.New)
                {
                    Open(symbols[input]);
                }
                else if (visits[input] == Visit.Open && !problems.IsFull)
                {
                    IEnumerable<Symbol> fromRoot = path.Select(step => step.Symbol).Reverse();
                    ReportCycle(fromRoot.SkipWhile(step => step.Slot != input), modelFile, problems);
                }
            }
        }

        order.RemoveAll(symbol => symbol.IsReduction);
        return order;

        void Open(Symbol symbol)
        {
            visits[symbol.Slot] = Visit.Open;
            path.Push(new Step(symbol, symbol.Definition.Slots()));
        }
    }

    public static Uses UsesOf(Expr expr, IReadOnlyList<Symbol> symbols)
    {
        Uses uses = expr switch
        {
            Variable variable => symbols[variable.Slot].Uses,
            FlowTotal total => total.Uses,
            _ => Uses.Nothing,
        };
        foreach (Expr part in expr.Parts)
        {
            uses |= UsesOf(part, symbols);
        }

        return uses;
    }

    private static void Classify(Symbol symbol, List<int> inputs, IReadOnlyList<Symbol> symbols)
    {
        bool readsUncertain = inputs.Exists(slot => symbols[slot].IsUncertain);
        symbol.IsUncertain = readsUncertain || symbol.Kind == SymbolKind.Draw || symbol.IsChoice;
        symbol.Uses = symbol.Kind switch
        {
            SymbolKind.Time => Uses.Time,
            SymbolKind.Compartment or SymbolKind.Rt => Uses.State,
            SymbolKind.Switch => Uses.Switches,
            SymbolKind.Draw or SymbolKind.Reduction => Uses.Nothing,
            _ => UsesOf(symbol.Definition, symbols),
        };
    }

    private static void ReportCycle(IEnumerable<Symbol> cycle, string modelFile, ProblemList problems)
    {
        Symbol[] named = [.. cycle.Where(symbol => symbol.Kind != SymbolKind.Draw)];

        // It starts at the scenario's doing, if the scenario had a part in it.
        int first = Math.Max(0, Array.FindIndex(named, symbol => symbol.Place.File != modelFile));
        Symbol[] loop = [.. named[first..], .. named[..(first + 1)]];
        IEnumerable<string> names = loop.Take(LongestLoopShown).Select(symbol => symbol.Name);
        problems.Add(loop[0].Place, Findings.CircularDefinition(names));
    }

    /// <summary>A symbol on the search's path.</summary>
    private sealed record Step(Symbol Symbol, List<int> Inputs)
    {
        public int Visited { get; set; }
    }
}
