"""The table that `benchmarks/run` prints, in Markdown."""


def row(work: str, compared_with: str, target: str, measured: str, met: bool) -> None:
    print(f"| {work} | {compared_with} | {target} | {measured}{'' if met else ' (missed)'} |", flush=True)
