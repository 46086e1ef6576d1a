"""One timed run of this library, of Singular's own routines or of msolve."""

from __future__ import annotations

import os
import re
import signal
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass, field
from pathlib import Path

from problems import PRIME, Problem

LAUNCHER = str(Path(__file__).resolve().parents[1] / "scripts/singular")


@dataclass
class Run:
    """`facts` describe the answer, and are compared wherever two runs have the same kind."""

    seconds: float
    megabytes: float
    finished: bool = True
    facts: dict[str, str] = field(default_factory=dict)
    output: str = ""


def execute(command: list[str], limit: float) -> Run:
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output,
                                   start_new_session=True)
        timer = threading.Timer(limit, os.killpg, (process.pid, signal.SIGKILL))
        timer.start()
        try:
            _, process.returncode, usage = os.wait4(process.pid, 0)
        except KeyboardInterrupt:
            os.killpg(process.pid, signal.SIGKILL)
            raise
        finally:
            timer.cancel()
        seconds = time.perf_counter() - start
        output.seek(0)
        if process.returncode != 0 and seconds < limit:
            raise RuntimeError(f"{command[0]} failed: {output.read()[-300:]}")
        return Run(min(seconds, limit), usage.ru_maxrss / 1024, seconds < limit, output=output.read())


def singular(script: str, limit: float) -> Run:
    with tempfile.NamedTemporaryFile("w", suffix=".sing") as file:
        file.write(script + "\nquit;\n")
        file.flush()
        run = execute([LAUNCHER, "-q", file.name], limit)
    if error := re.search(r"^ +\? .*", run.output, re.M):
        raise RuntimeError(error[0].strip())
    return run


def timed_in_singular(problem: Problem, setup: str, statements: str, limit: float) -> Run:
    """The statements leave a reduced basis in K. Its fingerprint is the sum of the monic elements."""
    ordering = "lp" if problem.procedure == "sat_fglm" else "dp"
    field = f"(integer,{problem.characteristic})" if problem.characteristic >= 2**31 else problem.characteristic
    run = singular(f"""{problem.code} {setup} system("--ticks-per-sec", 1000);
        int milliseconds = rtimer; {statements} milliseconds = rtimer - milliseconds;
        print("time " + string(milliseconds));
        i = system("sh", "grep VmHWM /proc/" + string(system("pid")) + "/status");
        def home = basering;
        execute("ring image = {field or PRIME},(" + varstr(home) + "),{ordering};"); short = 0;
        ideal K = simplify(fetch(home, K), 3); attrib(K, "isSB", 1); poly total;
        for (i = 1; i <= ncols(K); i++) {{ total = total + K[i]; }}
        print("fact leads " + string(lead(K)));
        print("fact degree " + string(mult(K)));
        print("fact sum " + string(total));""", limit)
    if run.finished:
        run.facts = dict(re.findall(r"^fact (\w+) (.*)", run.output, re.M))
        run.facts["leads"] = ",".join(sorted(run.facts["leads"].split(",")))
        run.seconds = max(int(re.findall(r"^time (\d+)", run.output, re.M)[0]), 1) / 1000
        run.megabytes = int(re.findall(r"VmHWM:\s*(\d+)", run.output)[0]) / 1024
    return run


def real_points(problem: Problem, method: str, threads: int, limit: float) -> Run:
    run = singular(f"""{problem.code} LIB "saturation.lib"; option(prot); system("--ticks-per-sec", 1000);
        int milliseconds = rtimer; list points = solve_f4(I, J, "method", "{method}", "threads", {threads});
        print("found " + string(rtimer - milliseconds) + " " + string(size(points)));""", limit)
    for milliseconds, count in re.findall(r"^found (\d+) (\d+)", run.output, re.M):
        run.seconds, run.facts = max(int(milliseconds), 1) / 1000, {"degree": f"{count} real"}
    return run


def ours(problem: Problem, method: str, threads: int, limit: float) -> Run:
    if problem.procedure == "solve_f4":
        return real_points(problem, method, threads, limit)
    arguments = "I" if problem.procedure == "std_f4" else f'I, J, "method", "{method}"'
    return timed_in_singular(problem, 'LIB "saturation.lib"; option(prot);',
                             f'ideal K = {problem.procedure}({arguments}, "threads", {threads});', limit)


def builtin(problem: Problem, threads: int, limit: float, modular: bool = False) -> Run:
    """sat, or modSat, followed by fglm if the problem asks for the lexicographic basis."""
    call = "std(I)" if problem.procedure == "std_f4" else "modSat(I, J)" if modular else "sat(I, J)"
    statements = f"list L = {call}; ideal K = interred(L[1]);"
    if problem.procedure == "sat_fglm":
        statements += f"""attrib(K, "isSB", 1); execute("ring lex = {problem.characteristic},(" + varstr(r) + "),lp;");
            ideal K = fglm(r, K);"""
    library = "moddiq.lib" if modular else "elim.lib"
    setup = f'LIB "{library}"; option(redSB); system("--cpus", {threads});'
    return timed_in_singular(problem, setup, statements, limit)


def msolve_facts(problem: Problem, text: str) -> dict[str, str]:
    if problem.procedure == "solve_f4":
        return {"degree": f"{''.join(text.split()).count(']],[[') + ('[[[' in text)} real"}
    if problem.procedure == "sat_fglm":
        return {"degree": re.findall(r"\[\d+,\s*\[\d+,\s*\d+,\s*(\d+)", text)[0]}
    elements = [element for element in re.sub(r"#.*|[][:\s]", "", text).split(",") if "t" not in element]
    leads = ["*".join(re.findall(r"x\d+(?:\^\d+)?", re.split(r"\b[-+]", element)[0])) for element in elements]
    return {"leads": ",".join(sorted(re.sub(r"\^1\b", "", lead) or "1" for lead in leads))}


def msolve(path: str, problem: Problem, threads: int, limit: float) -> Run:
    """The faster of Rabinowitsch's trick and, where it applies, msolve's F4SAT. Several generators of J become one
    random combination. Modulo a prime it prints the leading monomials only."""
    basis = ["-g", "1" if problem.characteristic else "2"]
    flags_for = {"std_f4": basis, "sat_fglm": ["-P", "2"], "sat_f4": ["-e", "1", *basis]}
    is_plain = problem.procedure == "std_f4" or (problem.procedure == "solve_f4" and "ideal J = 1;" in problem.code)
    routes = [("plain" if is_plain else "trick", flags_for.get(problem.procedure, []))]
    if problem.procedure == "sat_f4" and problem.characteristic > 2**16:
        routes.append(("f4sat", ["-S", *basis]))
    with tempfile.TemporaryDirectory() as folder:
        singular(f"""{problem.code} poly phi = J[1]; short = 0;
            for (i = 2; i <= ncols(J); i++) {{ phi = phi + random(1, 30000) * J[i]; }}
            write(":w {folder}/plain", varstr(r), string(char(r)), string(I));
            write(":w {folder}/f4sat", varstr(r), string(char(r)), string(I) + "," + string(phi));
            execute("ring big = {problem.characteristic},(t," + varstr(r) + "),dp;"); short = 0;
            ideal K = imap(r, I), t * imap(r, phi) - 1;
            write(":w {folder}/trick", varstr(big), string(char(big)), string(K));""", 600)
        best: Run | None = None
        for name, flags in routes:
            command = [path, *flags, "-l", "44", "-t", str(threads), "-f", f"{folder}/{name}", "-o", f"{folder}/out"]
            run = execute(command, best.seconds if best else limit)
            if run.finished:
                run.facts = msolve_facts(problem, Path(folder, "out").read_text())
            if best is None or run.finished:
                best = run
        assert best is not None
        return best
