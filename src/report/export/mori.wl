(* Mori chamber data are {intersection numbers, c2, flops, walls, height, moves, bases, rays, period,
   moves per leap, most steps}. A flop is a curve class with its count. A wall is a curve class with
   the divisor that it covers, or with None for a fibration. A base is {dimension, equations,
   formula}. If there are rays, only their cone is confirmed. *)

BeginPackage["Moriscope`"];
Begin["`Private`"];

(* The simplex method. Taking the least index each time rules out cycles. *)
isSpanned[rays_, divisor_] :=
  Module[{rows = Transpose[Append[rays, divisor]], basis = 0 divisor, column = 0, unmet, place, pivot},
    While[column <= Length[rays],
      unmet = Select[Range[Length[rows]], rows[[#, -1]] < 0 || basis[[#]] == 0 && rows[[#, -1]] > 0 &];
      If[unmet === {}, Break[]];
      place = First[firstOf[unmet, basis[[#]] == Min[basis[[unmet]]] &]];
      pivot = Sign[rows[[place, -1]]] rows[[place]];
      column = First[firstOf[Range[Length[pivot]], pivot[[#]] > 0 &]];
      pivot = pivot / pivot[[column]];
      rows = ReplacePart[Map[# - #[[column]] pivot &, rows], place -> pivot];
      basis = ReplacePart[basis, place -> column]];
    column <= Length[rays]];

(* Subtracts fixed divisors and lowers by symmetries, for as long as that is possible. *)
landing[{_, _, _, walls_, height_, moves_, _, rays_, _, movesPerLeap_, mostSteps_}, start_] :=
  Module[{divisor = start, steps = 0, count = 0, crossed, curve, fixed, move, recent},
    While[height . divisor > 0,
      If[steps++ == mostSteps, divisor = None; Break[]];
      crossed = firstOf[walls, First[#] . divisor < 0 &];
      If[crossed =!= {},
        {curve, fixed} = First[crossed];
        If[fixed === None, Break[]];
        divisor = divisor - Ceiling[(curve . divisor) / (curve . fixed)] fixed;
        count = 0;
        Continue[]];
      move = lowering[moves, height, divisor];
      If[move === None, If[rays =!= None && ! isSpanned[rays, divisor], divisor = None]; Break[]];
      divisor = divisor . move;
      recent = If[count == 0, move, recent . move];
      count = Mod[count + 1, movesPerLeap];
      (* Near a cusp the same moves recur, so their powers are a short cut. *)
      While[count == 0 && height . divisor > 0 && lowering[{recent}, height, divisor] =!= None,
        divisor = divisor . recent;
        recent = recent . recent]];
    divisor];

sectionsAt[_, None] := None;
sectionsAt[{numbers_, secondChern_, flops_, walls_, height_, _, bases_, _, _, _, _}, divisor_List] :=
  Module[{flopped = Select[flops, First[#] . divisor < 0 &], fibres = Apply[GCD, divisor], square,
      chern, dimension, found},
    square = Fold[#1 - #2[[2]] (#2[[1]] . divisor)^2 #2[[1]] &,
      Map[(# . divisor) . divisor &, numbers], flopped];
    chern = Fold[#1 + 2 #2[[2]] (#2[[1]] . divisor) &, secondChern . divisor, flopped];
    dimension = If[Union[square] === {0}, 1, 2];
    Which[
      height . divisor <= 0 || ! reaches[Map[First, walls], divisor, 0], If[Union[divisor] === {0}, 1, 0],
      square . divisor > 0, (2 square . divisor + chern) / 12,
      dimension == 1 && chern == 24 fibres, fibres + 1,
      (found = firstOf[bases, #[[1]] == dimension && onFace[{#[[2]], {}, True, 0}, divisor] &]) === {}, None,
      True, formulaAt[found[[1, 3]], divisor]]];

moriValue[data_, divisor_] := Module[{end = landing[data, divisor], value, far},
  value = sectionsAt[data, end];
  If[end =!= None && value === None,
    (* On the multiples of a big class in one coset, h0 is a cubic. *)
    far = Map[sectionsAt[data, landing[data, (1 + # data[[9]]) divisor]] &, Range[5]];
    If[FreeQ[far, None] && {1, -4, 6, -4, 1} . far == 0 && {-1, 3, -3, 1, 0} . far > 0,
      value = {4, -6, 4, -1, 0} . far]];
  value];

End[];
EndPackage[];
