using ZikaCluster.Engine.Analysis;
using ZikaCluster.Engine.Draws;
using ZikaCluster.Engine.Solvers;
using ZikaCluster.Engine.Summaries;
using ZikaCluster.Models.Resolution;

namespace ZikaCluster.Engine.Ensembles;

/// <summary>One thread's working memory, which takes a few members at a time from their draws to their measures.</summary>
internal sealed unsafe class Batch
{
    /// <summary>Two bundles at the widest, and few enough that their rows stay in cache until they are summarised.</summary>
    public const int Size = 16;

    private readonly CompiledArm _compiled;
    private readonly Model _model;
    private readonly AlignedArray<double> _memory;
    private readonly AlignedArray<double> _scratch;
    private readonly Member[] _members;
    private readonly Integrator _integrator;
    private readonly (Reproduction Finder, int Slot)? _r0;
    private readonly int _scalarCount;

    public Batch(CompiledArm compiled)
    {
        (_compiled, _model) = (compiled, compiled.Arm.Model);
        _scalarCount = _model.Uncertain.Length + _model.Measures.Count;
        ScalarsStart = compiled.Rows.Length;
        int slotsStart = ScalarsStart + CellBatch.Padded(_scalarCount),
            length = slotsStart + CellBatch.Padded(_model.Symbols.Count);

        // A run of one member, as in a sweep, need not pay for the rest. Idle lanes are never written.
        int distinct = Math.Min(Size, compiled.Arm.Members),
            lanes = compiled.Solver.Width.Lanes;
        _memory = new AlignedArray<double>(checked(distinct * length));
        _scratch = new AlignedArray<double>(compiled.Rows.ScratchLength);
        _members = new Member[(distinct + lanes - 1) / lanes * lanes];
        for (int i = 0; i < _members.Length; i++)
        {
            double* rows = _memory.Pointer + ((nint)Math.Min(i, distinct - 1) * length);
            int chains = compiled.Solver.Feedback.Chains.Length;
            _members[i] = new Member(rows + slotsStart, _model.Symbols.Count, rows, _model.Interventions.Count, chains);
            compiled.Sampler.Shared.CopyTo(_members[i].Slots);
            compiled.Arm.Days.CopyTo(Column(_members[i], compiled.Solver.Layout.DaysStart));
        }

        _integrator = new Integrator(compiled.Solver, _members);
        _r0 = compiled.Calculus is { } calculus ? (new Reproduction(calculus), _model.Of(SymbolKind.R0)[0].Slot) : null;
    }

    /// <summary>Where a member's scalars lie among its rows.</summary>
    public int ScalarsStart { get; }

    /// <summary>The members stay valid until the next run. Other draws than the arm's may be given.</summary>
    public ReadOnlySpan<Member> Run(int first, int count, CancellationToken cancellation, IDraws? draw = null)
    {
        Span<int> indices = stackalloc int[count];
        for (int i = 0; i < count; i++)
        {
            indices[i] = first + i;
        }

        return Run(indices, cancellation, draw);
    }

    public ReadOnlySpan<Member> Run(scoped ReadOnlySpan<int> indices, CancellationToken cancellation, IDraws? draw = null)
    {
        int count = indices.Length;
        for (int i = 0; i < _members.Length; i++)
        {
            Member member = _members[i];
            member.Stoppage = i < count ? (draw ?? _compiled.Sampler).Draw(indices[i], member.Slots) : null;
            (member.Index, member.IsWaiting, member.IsStiff) = (
                indices[Math.Min(i, count - 1)],
                i < count && member.Stoppage is null,
                false
            );
            if (_r0 is var (finder, slot) && member.IsWaiting)
            {
                member.DayZero[slot] = finder.OfRun(member.Slots).R0;
            }
        }

        _integrator.Run(cancellation);
        foreach (Member member in _members.AsSpan(0, count))
        {
            _compiled.Rows.Run(member, _scratch.Pointer);
            Measure(member);
        }

        return _members.AsSpan(0, count);
    }

    /// <summary>The member's uncertain quantities, then its measures.</summary>
    public Span<double> Scalars(Member member) => new(member.Rows + ScalarsStart, _scalarCount);

    public Span<double> Output(Member member, int output) => Column(member, _compiled.Rows.Starts[output]);

    private Span<double> Column(Member member, int start) => new(member.Rows + start, _compiled.Arm.Days.Length);

    private void Measure(Member member)
    {
        Span<double> slots = member.Slots,
            scalars = Scalars(member);
        int next = 0,
            column = _compiled.Arm.Outputs.Count;
        foreach (Symbol symbol in _model.Uncertain)
        {
            scalars[next++] = slots[symbol.Slot];
        }

        if (member.Stoppage is not null)
        {
            scalars[next..].Fill(double.NaN);
            return;
        }

        foreach (Symbol reduction in _compiled.Reductions)
        {
            ReadOnlySpan<double> rows = Output(member, column++);
            slots[reduction.Slot] = reduction.Kind switch
            {
                SymbolKind.Total => Columns.Total(rows),
                SymbolKind.Peak => Columns.Peak(rows),
                SymbolKind.PeakDay => Columns.PeakRow(rows) is >= 0 and var row ? _compiled.Arm.Days[row] : double.NaN,
                _ => rows[^1],
            };
        }

        for (int measure = 0; next < scalars.Length; measure++)
        {
            double value = _model.Measures[measure].Value.Evaluate(slots);
            scalars[next++] = double.IsFinite(value) ? value : double.NaN;
        }
    }
}
