(* A formula is {residues, pieces}: the residues of the forms, read as digits, pick a numerator
   and its denominator. A chamber is {facets, volume, formula}, and holds for its big classes.
   A face is {equations, facets, closed, formula}; unless closed, it holds on its interior alone.
   An inner cone is {facets, candidate chamber}, and holds for the big classes of that chamber.
   A symmetry is {height, moves, products, whether faces carry over, moves per leap, most moves};
   the moves and their products are matrices that keep h0. *)

ClearAll[h0];

(* On the context path, the helpers' names could overwrite the reader's own symbols. *)
BeginPackage["Moriscope`"];
Begin["`Private`"];

reaches[forms_, divisor_, least_] := forms === {} || Min[forms . divisor] >= least;

firstOf[list_, test_] := Select[list, test, 1];

formulaAt[{residues_, pieces_}, divisor_] := Module[{coset, piece, value},
  coset = Fold[#1 #2[[2]] + Mod[#2[[1]] . divisor, #2[[2]]] &, 0, residues];
  piece = pieces[[coset + 1]];
  value = Apply[piece[[1]], divisor] / piece[[2]];
  If[IntegerQ[value], value, None]];

onFace[{equations_, facets_, closed_, _}, divisor_] :=
  reaches[Join[equations, -equations], divisor, 0] && reaches[facets, divisor, If[closed, 0, 1]];

isBig[{facets_, volume_, _}, divisor_] := reaches[facets, divisor, 1] || Apply[volume, divisor] > 0;

listed[{orders_, effective_, chambers_, innerCones_, faces_, _, _}, divisor_, useFaces_] :=
  Module[{rank = Length[divisor] - Length[orders], found},
    Which[
      Union[Take[divisor, rank]] === {0},
        If[orders === {} || Union[Mod[Drop[divisor, rank], orders]] === {0}, 1, 0],
      ! reaches[effective, divisor, 0], 0,
      (found = firstOf[chambers, reaches[First[#], divisor, 0] &]) === {},
        found = firstOf[innerCones, reaches[First[#], divisor, 0] && isBig[Last[#], divisor] &];
        If[found === {}, None, formulaAt[found[[1, 2, 3]], divisor]],
      isBig[First[found], divisor], formulaAt[found[[1, 3]], divisor],
      ! useFaces || (found = firstOf[faces, onFace[#, divisor] &]) === {}, None,
      True, formulaAt[found[[1, 4]], divisor]]];

moved[divisor_, move_, orders_] := If[orders === {}, divisor . move,
  Join[Drop[divisor . move, -Length[orders]], Mod[Take[divisor . move, -Length[orders]], orders]]];

(* The first of the moves that lowers the class most, if any lowers it. *)
lowering[moves_, height_, divisor_] := Module[{levels = Map[(divisor . #) . height &, moves]},
  If[moves === {} || Min[levels] >= height . divisor, None,
    moves[[Position[levels, Min[levels]][[1, 1]]]]]];

(* Lowers the class by symmetries until a formula holds. *)
descended[model_, {height_, moves_, products_, keepsFaces_, movesPerLeap_, mostMoves_}, start_] :=
  Module[{divisor = start, recent = IdentityMatrix[Length[start]], count = 0, value = None,
      orders = First[model], move, k},
    While[value === None && count++ < mostMoves,
      If[height . divisor <= 0, value = 0; Break[]];
      move = lowering[moves, height, divisor];
      If[move === None,
        For[k = 1, value === None && k <= Length[products], k++,
          value = listed[model, moved[divisor, products[[k]], orders], keepsFaces]];
        move = lowering[products, height, divisor]];
      If[value =!= None || move === None, Break[]];
      divisor = moved[divisor, move, orders];
      recent = Map[moved[#, move, orders] &, recent];
      If[Mod[count, movesPerLeap] == 0,
        (* Near a cusp the same moves recur, so their powers are a short cut. *)
        While[height . divisor > 0 && lowering[{recent}, height, divisor] =!= None,
          divisor = moved[divisor, recent, orders];
          recent = Map[moved[#, recent, orders] &, recent]];
        recent = IdentityMatrix[Length[start]]];
      value = listed[model, divisor, keepsFaces]];
    value];

evaluate[model_, divisor_] := Module[{value = listed[model, divisor, True]},
  If[value === None && model[[7]] =!= None, value = model[[7]][divisor]];
  If[value === None && model[[6]] =!= None, value = descended[model, model[[6]], divisor]];
  If[value === None, Missing["Undetermined", divisor], value]];

End[];
EndPackage[];
