using MKB, Random, SparseArrays, Test

# Its one optimum is items 2 and 3, worth 6. Item 1 alone is worth 5.
tiny(T = Int) = (T[5, 3, 3], T[2 1 1; 1 2 1], T[2, 3])

"Maximise 5a + 3b + 3c with 2a + b + c ≤ 7 and a − c = 1. The optimum is 19, at (2, 2, 1)."
function general(; options...)
    solver = Solver([5, 3, 3]; quantities = [3, 4, 1], options...)
    add_row!(solver, [2, 1, 1]; upper = 7)
    return add_row!(solver, [-1, 1]; items = [3, 1], lower = 1, upper = 1)
end

"A problem that no test could wait for."
function hard()
    random = Xoshiro(1)
    weights = rand(random, 1:1000, 30, 500)
    profits = vec(sum(weights, dims = 1)) .÷ 30 .+ rand(random, 0:500, 500)
    return (profits, weights, vec(sum(weights, dims = 2)) .÷ 2)
end

function brute_force(profits, weights, capacities)
    sets = [digits(Bool, set, base = 2, pad = length(profits)) for set in 0:2^length(profits)-1]
    filter!(x -> all(weights * x .<= capacities), sets)
    best = maximum(x -> profits'x, sets)
    return best, UnitRange(extrema(sum, filter(x -> profits'x == best, sets))...)
end

@testset "MKB" begin
    @testset "agrees with brute force" begin
        for seed in 1:20
            random = Xoshiro(seed)
            problem = (rand(random, -1:5, 10), rand(random, 0:9, 3, 10), rand(random, 10:30, 3))
            best, counts = brute_force(problem...)
            @test solve(problem...).value == best
            @test narrow!(Solver(problem...), :search) == (range = counts, status = :ok)
            for phase in (:glover, :continuous, :integer, :lp)
                @test counts ⊆ narrow!(Solver(problem...), phase).range
            end
        end
    end

    @testset "takes ordinary arrays" begin
        for T in (Int64, Int32, UInt8, BigInt, Float64, Float32, Rational{Int})
            @test solve(tiny(T)...) == (value = 6, x = [false, true, true], upper_bound = 6, status = :ok)
            @test range_once(tiny(T)...).range == 2:2
            @test range_once(tiny(T)...; cutoff = 5).range == 1:2
            @test range_once(tiny(T)...; fixings = [true, missing, missing], cutoff = 6).status == :no_solution
        end
        large = (ones(Int, 30_000), ones(Int, 1, 30_000), [9])
        @test range_once(large...; cutoff = 7) == (range = 7:9, status = :ok)
        @test solve(1:3, [1 1; 1 1; 1 0]', view([2, 9, 1], 1:2:3)).value === 5
        @test solve([1, 2], [0.1 0.2], [0.3]).value === 3
        @test bounds(Int[], zeros(Int, 2, 0), [1, 1]).range == 0:0
        @test MKB.data(Solver(tiny()...), Int64) == NamedTuple{(:profits, :weights, :capacities)}(tiny())
        @test MKB.data(Solver([0.5], [0.25;;], [1])).weights == [0.25;;]

        random = Xoshiro(2)
        profits, weights, capacities = rand(random, 100), rand(random, 5, 100), fill(12.5, 5)
        best = solve(profits, weights, capacities)
        @test best.status == :ok && best.value ≈ profits'best.x && all(weights * best.x .<= capacities)
        @test sum(best.x) in bounds(profits, weights, capacities).range
    end

    @testset "takes sparse matrices" begin
        for seed in 1:10
            random = Xoshiro(seed)
            profits, capacities = rand(random, -1:5, 10), rand(random, 5:15, 6)
            weights = sprand(random, 6, 10, 0.5, (random, count) -> rand(random, 0:9, count))
            best, counts = brute_force(profits, Matrix(weights), capacities)
            flipped, padded = permutedims(weights), [weights weights]
            for form in (weights, flipped', transpose(flipped), view(padded, :, 11:20), Float32.(weights), weights .// 1)
                @test !MKB.is_taken_in_full(form, capacities)
                @test solve(profits, form, capacities).value === best
                @test bounds(profits, form, capacities; exact = true).range == counts
                @test counts ⊆ range_once(profits, form, capacities; cutoff = best).range
            end
        end
        @test solve([1, 1, 1], sparse(Float32[0.1 0.2 0.3]), Float32[0.6]).value == 3
        @test solve([1, 2], sparse(Bool[1 1; 0 0; 1 0]), [1, 0, Inf]).value == 2
        @test_throws "MKB_ERR_DATA: the weight of item 3 in row 2 is negative: -1" Solver(1:3, sparse([1 0 0; 0 0 -1]), [1, 1])
        @test_throws "the capacity of row 2 is negative" Solver(1:2, sparse([1 0; 0 1]), [1, -1])
        @test_throws "the weight of item 2 in row 1" Solver(1:2, sparse([0 NaN]), [1])
        @test_throws DimensionMismatch Solver(1:3, spzeros(2, 2), [1, 1])
    end

    @testset "takes any number of rows" begin
        # Each row allows one item of a pair. In full, the matrix would take 40 GB.
        m = 50_000
        profits, pairs = repeat([2, 3], m), sparse(repeat(1:m, inner = 2), 1:2m, 1)
        for form in (pairs, permutedims(pairs)', view(pairs, :, :))
            @test size(Solver(profits, form, ones(Int, m))) == (m, 2m)
            @test @allocated(Solver(profits, form, ones(Int, m))) < 2000m
        end
        @test solve(profits, pairs, ones(Int, m)).value == 3m
        @test m in range_once(profits, pairs, ones(Int, m); cutoff = 3m).range
        @test solve([2, 3], ones(Int, 1001, 2), [fill(2, 1000); 1]).value == 3
        @test range_once([2, 3], ones(Int, 1001, 2), [fill(2, 1000); 1]; cutoff = 3).range == 1:1
    end

    @testset "takes a gap and a target as keywords" begin
        for option in ((; relative_gap = 0.5), (; absolute_gap = 10^5), (; target = 1))
            found = solve(hard()...; time_limit = 60, option...)
            @test found.status == :ok && found.value < found.upper_bound
        end
        @test_throws "gap is -1" Solver(tiny()...; absolute_gap = -1)
        @test bounds(hard()...; exact = true, work_limit = 2e8).status == :stopped
    end

    @testset "takes the command's flags as keywords" begin
        folder = mktempdir()
        file(name, text) = (write(joinpath(folder, name), text); joinpath(folder, name))
        best(path; flags...) = solve!(read_model(path; flags...)).value
        table = file("plan.csv", "name,points,risk,\"net\ncost\",staff\na,5,7,2,1\nb,3,1,1,2\nc,4,2,1,1\n")
        limits = ["net\ncost" => 2, "staff" => 3]
        for capacities in ([2, 3], (2.0f0, 7 // 2), "2,3", limits, Dict(limits), file("limits.txt", "2 3\n"))
            @test best(table; profit = "points", ignore = :risk, capacities) == 7
        end
        @test best(table; profit = :risk, ignore = ["points", "net\ncost"], capacities = (; staff = 2)) == 9
        @test_throws "--ignore risk" read_model(table; profit = "points", capacities = limits)

        comma = file("comma.csv", "name,profit,\"cost, net\"\na,5,2\nb,3,1\nc,4,1\ncapacity,,9\n")
        @test best(comma; capacities = "cost, net" => 2) == 7

        bare = file("bare.csv", "2,5\n1,3\n1,4\n")
        @test best(bare; columns = [:weight, :profit], capacities = 2, format = :csv) == 7
        @test best(bare; columns = "weight,profit", capacities = 2, cutoff = 8) === nothing
        model = file("cover.lp", "Minimize\n 2 a + 3 b\nSubject To\n need: a + b >= 1\nBinary\n a b\nEnd\n")
        @test best(model; maximise = true) == best(model; maximize = true) == 5
        @test best(model; minimise = true) == best(model; minimize = true) == -2
        @test_throws "set already" read_model(model; maximise = true, minimise = true)

        entry(name, profit) = """{"name": "$name", "profits": [$profit, 1], "weights": [[1, 1]], "capacities": [1]}"""
        several = file("several.json", "[$(entry("low", 2)), $(entry("high", 9))]")
        @test best(several; instance = "high") == best(several; instance = 2) == 9
        @test_throws "sheet" read_model(several; sheet = "Projects")
    end

    @testset "keeps every recorded keyword" begin
        # The tests of an installed package run from a copy, with the record beside them.
        places = (@__DIR__, joinpath(@__DIR__, "../../../tests/compatibility"))
        record = readlines(first(filter(isfile, [joinpath(place, "julia_keywords.txt") for place in places])))
        keywords(name) = [keyword for method in methods(getfield(MKB, name)) for keyword in Base.kwarg_decl(method)]
        present = ["$name $keyword" for name in names(MKB) for keyword in keywords(name)]
        options = ["option $keyword" for keyword in keywords(:configure!)]
        @test length(record) > 40 && isempty(setdiff(record, present, options))
    end

    @testset "names only what is documented or a status" begin
        is_documented(name) = haskey(Docs.meta(MKB), Docs.Binding(MKB, name))
        @test all(name -> is_documented(name) || getfield(MKB, name) in -8:-1, names(MKB))
        @test VERSION < v"1.11" || [:data, :version, :MKB_ERR_DATA] ⊆ names(MKB)
    end

    @testset "reads files" begin
        path = joinpath(mktempdir(), "plan.json")
        write(path, """{"profits": [0.5, 0.3, 0.3], "weights": [[2, 1, 1]], "capacities": [2]}""")
        @test solve(path).value === solve(path; format = :json).value === 0.6
        @test_throws "no instance 2" Solver(path; instance = 2)
        @test_throws "MKB_ERR_IO" Solver(path * ".absent")

        path = joinpath(mktempdir(), "cover.lp")
        write(path, "Minimize\n cost: 2 a + 3 b + 10\nSubject To\n need: a + b >= 4\n" *
                    "Bounds\n a <= 3\n b <= 3\nGeneral\n a b\nEnd\n")
        @test solve!(read_model(path, "format=lp", "maximise")).x == [3, 3]
        solver = read_model(path)
        @test solve!(solver).x == [3, 1] && MKB.objective(solver, solution(solver).value) == 19
        @test_throws MKBError Solver(path)
        @test write_proof!(solver, dirname(path)) == :ok && "CLAIMS.txt" in readdir(dirname(path))
        save_search(solver, path * ".search")
        @test resume_search!(solver, path * ".search") === solver
        @test_throws MKB.MKBError resume_search!(solver, path)
    end

    @testset "leaves a path in a message alone" begin
        path, solver = joinpath(mktempdir(), "instance 7"), Solver(tiny()...)
        write(path, "no search")
        @test_throws path resume_search!(solver, path)
        @test_throws path save_search(solver, joinpath(path, "search"))
        @test_throws path write_proof!(solver, joinpath(path, "proof"))
    end

    @testset "serves a host" begin
        solver = Solver(tiny()...; cutoff = 5, wanted = :above_cutoff)
        @test bounds!(solver).range == count_range(solver) == 1:2
        @test narrow!(set_cutoff!(solver, 5.0; strict = true), :lp).range == 2:2
        @test isequal(implied_fixings!(restrict!(solver, [missing, true, missing])).fixings, [false, true, true])
        @test solve!(restrict!(solver; counts = 3:3)) ==
              (value = nothing, x = nothing, upper_bound = nothing, status = :no_solution)
        @test isnothing(solution(solver))

        solver = set_incumbent!(Solver(tiny()...), [true, false, false])
        @test heuristic!(copy(solver)).value == solve!(deepcopy(solver)).value == 6
        @test solution(solver).value == 5 && statistic(solver, :optimal) == 0
    end

    @testset "takes general models" begin
        solver = general()
        @test bounds!(solver).range == 5:5 && solve!(copy(solver)).x == [2, 2, 1]
        @test MKB.quantities(solver) == [3, 4, 1]
        @test MKB.row(solver, 1, Int64) == (items = 1:3, weights = [2, 1, 1], lower = nothing, upper = 7)
        @test implied_fixings!(restrict!(solver, [missing, 3, missing])).fixings[2] === 3
        @test_throws "row 2" MKB.data(solver)
        @test_throws "row 3 names item 4" add_row!(solver, [1]; items = [4])
        add_row!(solver, [1]; items = [2], lower = 3.5, upper = Inf)
        @test MKB.row(solver, 3) == (items = [2], weights = [1], lower = 3.5, upper = nothing)
        @test solve!(solver).status == :no_solution
    end

    @testset "serves a loop" begin
        solver = set_profits!(Solver(tiny()...), [9, 3, 2])
        @test best_solutions!(solver, 2) ==
              (solutions = [(value = 9, x = [1, 0, 0]), (value = 5, x = [0, 1, 1])], status = :ok)
        @test exact_fixings!(set_row_limits!(solver, 1)).fixings == [true, true, false]
        @test_throws InexactError set_profits!(solver, [0.5, 1, 1])
        solver = set_row_limits!(set_profits!(Solver(tiny(Float64)...), [0.5, 0.25, 0.75]), 1; upper = 1.5)
        @test [one.value for one in best_solutions!(solver, 9).solutions] == [0.75, 0.25, 0]

        solver = Solver(hard()...)
        @test solve!(set_target!(solver, 1)).status == :ok
        @test solve!(set_gap!(set_target!(solver, nothing); relative = 0.5)).status == :ok
    end

    @testset "logs" begin
        lines = String[]
        solve!(general(log = line -> push!(lines, line)))
        @test occursin("value 19, bound 19", lines[findfirst(contains("successes"), lines) - 1])
        @test_throws "full" solve(hard()...; log = _ -> error("full"))
    end

    @testset "bounds the value" begin
        solver = Solver([6, 4], [2 2; 1 1], [3, 5])
        lp = lp_relaxation!(solver)
        @test lp.value ≈ 8 && lp.duals ≈ [2, 0] && lp.x ≈ [1, 0.5]
        @test count_bound!(solver, 1).value ≈ 6
        @test surrogate_dual!(solver).value == surrogate_dual2!(solver, 1, 2).value == 6
        @test surrogate_dual!(solver; kind = :continuous, method = :subgradient).value >= 8
        @test psi!(solver, :at_most, 1).value == 6
        @test psi!(solver, :at_least, 2).value == -Inf
        @test psi!(set_multipliers!(solver, [0, 1]), :at_least, 2).value == 10
    end

    @testset "throws errors that count from 1" begin
        @test_throws "MKB_ERR_DATA: the weight of item 3 in row 1 is negative" Solver([1, 1, 1], [1 1 -1], [1])
        @test_throws "item 2 is continuous" restrict!(set_items!(Solver([1, 1]); upper = 1, continuous = [0, 1]), [0, 0])
        @test_throws "statistic \"row 7\"" statistic(Solver(tiny()...), "row 7")
        @test_throws "no row 0" surrogate_dual2!(Solver(tiny()...), 0, 1)
        @test_throws DimensionMismatch Solver([1, 2], [1 2 3], [1])
        @test_throws InexactError Solver([2^53 + 1], [0.5;;], [1])
        @test_throws ArgumentError narrow!(Solver(tiny()...), :guess)
        solver = Solver(tiny()...)
        finalize(solver)
        close(solver)
        @test_throws MKBError bounds!(solver)
        @test repr(solver) == "Solver(closed)" && MKB.version() == pkgversion(MKB)
    end

    @testset "stops" begin
        @test solve(hard()...; time_limit = 0.05, threads = 2, memory_limit = 2^28).status == :stopped
        @test solve(hard()...; work_limit = 1e6, time_limit = Inf).status == :stopped
        @test solve(hard()...; callback = solver -> upper_bound(solver) > 0).status == :stopped
        @test_throws "enough" solve(hard()...; callback = _ -> error("enough"))

        solver = Solver(hard()...)
        interrupt!(solver)
        @test solve!(solver).status == :stopped
    end

    @testset "Ctrl-C ends the call and leaves the solver usable" begin
        Base.exit_on_sigint(false)
        solver = Solver(hard()...; time_limit = 60)
        # The first poll starts a process that sends the signal, so that it comes during the C call.
        set_callback!(solver, function (solver)
            set_callback!(solver, nothing)
            @ccall system("(sleep 0.3; kill -INT $(getpid())) &"::Cstring)::Cint
        end)
        @test_throws InterruptException solve!(solver)
        @test statistic(solver, :work) < 30e9
        @test narrow!(solver, :lp).status == :ok
    end

    @testset "range_once lets other threads collect garbage, and Ctrl-C end it" begin
        # Its LP takes minutes.
        weights = rand(Xoshiro(3), 1:1000, 1000, 10_000)
        profits, capacities = vec(sum(weights, dims = 1)), vec(sum(weights, dims = 2)) .÷ 2
        range_once(ones(Int, 30_000), ones(Int, 1, 30_000), [9]; cutoff = 7)
        @assert Threads.nthreads() > 1 "start Julia with --threads=2"
        Threads.@spawn begin
            Libc.systemsleep(3)
            GC.gc()
            @ccall kill(getpid()::Cint, 2::Cint)::Cint
        end
        seconds = @elapsed @test_throws InterruptException range_once(profits, weights, capacities; cutoff = sum(profits) ÷ 2)
        @test seconds < 60
    end

    @testset "items of any kind" begin
        solver = set_items!(Solver([-1.0, 4, -5]); lower = [-2, 0, 0], upper = [3, Inf, Inf], continuous = [false, false, true])
        add_row!(solver, [1, 2, -2]; upper = 3.5)
        solve!(solver)
        @test solution(solver) == (; value = 12.75, x = [-2, 3, 0.25])
        @test MKB.items(set_counted!(solver, [2])).counted == [false, true, false]
        restrict!(solver, [-1, missing, missing])
        solve!(solver)
        @test solution(solver).value == 9.25
        @test_throws "unbounded" solve!(set_profits!(solver, [-1.0, 4, -3]))

        tenths = Solver([1, 1, 1], Float32[0.1 0.2 0.3], Float32[0.6])
        solve!(tenths)
        @test solution(tenths).value == 3
    end

    @testset "looks for the library by its name on each system" begin
        @test MKB.library_name.([:Linux, :Darwin, :NT]) == ["libmkb.so.0", "libmkb.0.dylib", "mkb.dll"]
    end
end
