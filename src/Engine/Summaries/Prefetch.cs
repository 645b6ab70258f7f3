using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace ZikaCluster.Engine.Summaries;

/// <summary>Hints to the processor's cache.</summary>
internal static unsafe class Prefetch
{
    private const int Line = 64;

    /// <summary>
    /// Asks for memory that is soon needed. The processor cannot foresee a few lines here and a few there. An address past
    /// the end does no harm.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Lines(void* start, int lines)
    {
        for (int line = 0; Sse.IsSupported && line < lines; line++)
        {
            Sse.Prefetch0((byte*)start + (line * Line));
        }
    }
}
