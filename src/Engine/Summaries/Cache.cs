using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace ZikaCluster.Engine.Summaries;

internal static unsafe class Cache
{
    private const int Line = 64;

    /// <summary>
    /// Asks for memory that is soon needed. The processor cannot foresee a few lines here and a few there. An address past
    /// the end does no harm.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fetch(void* start, int lines)
    {
        for (int line = 0; Sse.IsSupported && line < lines; line++)
        {
            Sse.Prefetch0((byte*)start + (line * Line));
        }
    }
}
