using MemoryPack;

namespace ZikaCluster.Engine.Inference;

/// <summary>The particles that survived a stage, each with its parent's place in the generation before.</summary>
[MemoryPackable]
internal sealed partial record Generation(ushort[] Particles, ushort[] Parents);

/// <summary>
/// An island's family tree. Lines that have died out are pruned, so it grows by little more than one particle a stage (Jacob,
/// Murray and Rubenthaler 2015).
/// </summary>
[MemoryPackable]
internal sealed partial record Genealogy(List<Generation> Generations)
{
    /// <summary>A survivor's ancestor in each stage, the last being itself.</summary>
    public ushort[] LineOf(int survivor)
    {
        ushort[] line = new ushort[Generations.Count];
        for (int stage = line.Length - 1; stage >= 0; stage--)
        {
            line[stage] = Generations[stage].Particles[survivor];
            survivor = Generations[stage].Parents[survivor];
        }

        return line;
    }

    /// <summary>Drops the ancestors with no descendant in the last generation. The first so many were pruned before.</summary>
    public void Prune(int pruned)
    {
        for (int stage = Generations.Count - 1; stage > 0; stage--)
        {
            Generation children = Generations[stage];
            Generation parents = Generations[stage - 1];

            // Resampling keeps the order, so the children of one parent are neighbours.
            List<ushort> particles = [];
            List<ushort> grandparents = [];
            ushort[] places = new ushort[children.Parents.Length];
            for (int child = 0; child < places.Length; child++)
            {
                int parent = children.Parents[child];
                if (child == 0 || parent != children.Parents[child - 1])
                {
                    particles.Add(parents.Particles[parent]);
                    grandparents.Add(parents.Parents[parent]);
                }

                places[child] = (ushort)(particles.Count - 1);
            }

            if (stage <= pruned && particles.Count == parents.Particles.Length)
            {
                return;
            }

            Generations[stage] = children with { Parents = places };
            Generations[stage - 1] = new Generation([.. particles], [.. grandparents]);
        }
    }
}
