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
                if (!top.Inputs.TryDequeue(out int input))
                {
                    visits[top.Symbol.Slot] = Visit.Done;
                    Classify(top.Symbol, symbols);
                    order.Add(path.Pop().Symbol);
                }
                else if (visits[input] == Visit.New)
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
            var inputs = new Queue<int>(symbol.Definition.Slots().Distinct());
            path.Push(new Step(symbol, inputs));
        }
    }

    public static Uses UsesOf(Expr expr, IReadOnlyList<Symbol> symbols)
    {
        Uses uses = Uses.Nothing;
        foreach (Expr part in expr.Walk())
        {
            uses |= part switch
            {
                Variable variable => symbols[variable.Slot].Uses,
                FlowTotal total => total.Uses,
                _ => Uses.Nothing,
            };
        }

        return uses;
    }

    private static void Classify(Symbol symbol, IReadOnlyList<Symbol> symbols)
    {
        bool readsUncertain = symbol.Definition.Slots().Any(slot => symbols[slot].IsUncertain);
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
        problems.Add(loop[0].Place, Findings.CircularDefinition(loop.Take(LongestLoopShown).Select(symbol => symbol.Name)));
    }

    /// <summary>A symbol on the search's path, with the inputs that are yet to be visited.</summary>
    private sealed record Step(Symbol Symbol, Queue<int> Inputs);
}
