(* The data are {dimension, canonical class, Euler characteristic, positions, by symmetry}. The big
   classes of the chambers at those positions have no group above h1, and so have their images if
   the last entry says so. Serre duality gives the rest. *)

BeginPackage["Moriscope`"];
Begin["`Private`"];

group[degree_, model_, {top_, canonical_, euler_, places_, bySymmetry_}, divisor_] :=
  Module[{dual = canonical - divisor, part, acyclic, value},
    part = {model[[1]], model[[2]], model[[3]][[places + 1]], {}, {},
      If[bySymmetry, model[[6]], None], None};
    acyclic[own_, place_] := With[{count = evaluate[part, own]},
      If[IntegerQ[count] && count > 0 && Union[Drop[own, -Length[model[[1]]]]] =!= {0},
        If[place == 1, count - formulaAt[euler, own], 0], None]];
    value = Which[
      degree == top, evaluate[model, dual],
      top == 2, evaluate[model, divisor] + evaluate[model, dual] - formulaAt[euler, divisor],
      IntegerQ[acyclic[divisor, degree]], acyclic[divisor, degree],
      True, acyclic[dual, top - degree]];
    If[IntegerQ[value], value, Missing["Undetermined", divisor]]];

End[];
EndPackage[];
