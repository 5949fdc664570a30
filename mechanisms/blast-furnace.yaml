description: |-
  Blast-furnace gases and condensed phases, 25 to 3000 C. Written by build.py: do not edit.
  Pressures are in Pa and volumes in m^3/kmol, from rounded room-temperature densities.
  Cantera extrapolates a phase past its temperature range: offer each only inside it.

phases:
- name: "gas"
  thermo: "ideal-gas"
  species: ["CO", "CO2", "H2", "H2O", "CH4", "N2", "O2", "C2H6", "NH3", "H2S", "COS", "SO2", "Ar", "He", "C2H4", "C2H2", "C3H8", "HCN", "NO", "OH", "H", "O", "S2", "S8", "SH", "SO", "SO3", "CS", "CS2", "SiO", "SiS", "magnesium_vapour", "calcium_vapour", "iron_vapour"]
- name: "graphite"
  thermo: "fixed-stoichiometry"
  species: ["graphite"]
- name: "iron_alpha"
  thermo: "fixed-stoichiometry"
  species: ["iron_alpha"]
- name: "iron_gamma"
  thermo: "fixed-stoichiometry"
  species: ["iron_gamma"]
- name: "iron_delta"
  thermo: "fixed-stoichiometry"
  species: ["iron_delta"]
- name: "iron_liquid"
  thermo: "fixed-stoichiometry"
  species: ["iron_liquid"]
- name: "wustite_95"
  thermo: "fixed-stoichiometry"
  species: ["wustite_95"]
- name: "wustite_92"
  thermo: "fixed-stoichiometry"
  species: ["wustite_92"]
- name: "wustite_89"
  thermo: "fixed-stoichiometry"
  species: ["wustite_89"]
- name: "wustite_86"
  thermo: "fixed-stoichiometry"
  species: ["wustite_86"]
- name: "magnetite"
  thermo: "fixed-stoichiometry"
  species: ["magnetite"]
- name: "hematite"
  thermo: "fixed-stoichiometry"
  species: ["hematite"]
- name: "iron_sulphide_alpha"
  thermo: "fixed-stoichiometry"
  species: ["iron_sulphide_alpha"]
- name: "iron_sulphide_beta"
  thermo: "fixed-stoichiometry"
  species: ["iron_sulphide_beta"]
- name: "iron_sulphide_gamma"
  thermo: "fixed-stoichiometry"
  species: ["iron_sulphide_gamma"]
- name: "iron_sulphide_liquid"
  thermo: "fixed-stoichiometry"
  species: ["iron_sulphide_liquid"]
- name: "pyrite"
  thermo: "fixed-stoichiometry"
  species: ["pyrite"]
- name: "water"
  thermo: "fixed-stoichiometry"
  species: ["water"]
- name: "lime"
  thermo: "fixed-stoichiometry"
  species: ["lime"]
- name: "calcite"
  thermo: "fixed-stoichiometry"
  species: ["calcite"]
- name: "portlandite"
  thermo: "fixed-stoichiometry"
  species: ["portlandite"]
- name: "calcium_sulphide"
  thermo: "fixed-stoichiometry"
  species: ["calcium_sulphide"]
- name: "anhydrite"
  thermo: "fixed-stoichiometry"
  species: ["anhydrite"]
- name: "magnesia"
  thermo: "fixed-stoichiometry"
  species: ["magnesia"]
- name: "magnesite"
  thermo: "fixed-stoichiometry"
  species: ["magnesite"]
- name: "silica_low"
  thermo: "fixed-stoichiometry"
  species: ["silica_low"]
- name: "silica_high"
  thermo: "fixed-stoichiometry"
  species: ["silica_high"]
- name: "silica_liquid"
  thermo: "fixed-stoichiometry"
  species: ["silica_liquid"]
- name: "silicon_carbide"
  thermo: "fixed-stoichiometry"
  species: ["silicon_carbide"]
- name: "alumina"
  thermo: "fixed-stoichiometry"
  species: ["alumina"]
- name: "sulphur_rhombic"
  thermo: "fixed-stoichiometry"
  species: ["sulphur_rhombic"]
- name: "sulphur_monoclinic"
  thermo: "fixed-stoichiometry"
  species: ["sulphur_monoclinic"]
- name: "sulphur_liquid"
  thermo: "fixed-stoichiometry"
  species: ["sulphur_liquid"]
- name: "calcium_alpha"
  thermo: "fixed-stoichiometry"
  species: ["calcium_alpha"]
- name: "calcium_beta"
  thermo: "fixed-stoichiometry"
  species: ["calcium_beta"]
- name: "calcium_liquid"
  thermo: "fixed-stoichiometry"
  species: ["calcium_liquid"]
- name: "magnesium_solid"
  thermo: "fixed-stoichiometry"
  species: ["magnesium_solid"]
- name: "magnesium_liquid"
  thermo: "fixed-stoichiometry"
  species: ["magnesium_liquid"]
- name: "silicon_solid"
  thermo: "fixed-stoichiometry"
  species: ["silicon_solid"]
- name: "silicon_liquid"
  thermo: "fixed-stoichiometry"
  species: ["silicon_liquid"]
- name: "aluminium_solid"
  thermo: "fixed-stoichiometry"
  species: ["aluminium_solid"]
- name: "aluminium_liquid"
  thermo: "fixed-stoichiometry"
  species: ["aluminium_liquid"]
- name: "cementite"
  thermo: "fixed-stoichiometry"
  species: ["cementite"]
- name: "wustite_nasa"
  thermo: "fixed-stoichiometry"
  species: ["wustite_nasa"]
- name: "wustite_nasa_liquid"
  thermo: "fixed-stoichiometry"
  species: ["wustite_nasa_liquid"]
- name: "magnetite_nasa"
  thermo: "fixed-stoichiometry"
  species: ["magnetite_nasa"]
- name: "hematite_nasa"
  thermo: "fixed-stoichiometry"
  species: ["hematite_nasa"]
- name: "wustite_liquid"
  thermo: "fixed-stoichiometry"
  species: ["wustite_liquid"]
- name: "magnetite_liquid"
  thermo: "fixed-stoichiometry"
  species: ["magnetite_liquid"]
- name: "lime_liquid"
  thermo: "fixed-stoichiometry"
  species: ["lime_liquid"]
- name: "calcite_liquid"
  thermo: "fixed-stoichiometry"
  species: ["calcite_liquid"]
- name: "calcium_sulphide_liquid"
  thermo: "fixed-stoichiometry"
  species: ["calcium_sulphide_liquid"]
- name: "magnesia_liquid"
  thermo: "fixed-stoichiometry"
  species: ["magnesia_liquid"]
- name: "alumina_liquid"
  thermo: "fixed-stoichiometry"
  species: ["alumina_liquid"]

species:
- name: "CO"
  composition: {"C": 1.0, "O": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 6000.0], "data": [[3.57953347, -0.00061035368, 1.01681433e-06, 9.07005884e-10, -9.04424499e-13, -14344.086, 3.50840928], [3.04848583, 0.00135172818, -4.85794075e-07, 7.88536486e-11, -4.69807489e-15, -14266.1171, 6.0170979]]}
  note: "McBride, Gordon and Reno (1993), CO, TPIS79"
- name: "CO2"
  composition: {"C": 1.0, "O": 2.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 6000.0], "data": [[2.35677352, 0.00898459677, -7.12356269e-06, 2.45919022e-09, -1.43699548e-13, -48371.9697, 9.90105222], [4.63659493, 0.00274131991, -9.95828531e-07, 1.60373011e-10, -9.16103468e-15, -49024.9341, -1.93534855]]}
  note: "McBride, Gordon and Reno (1993), CO2, L 7/88"
- name: "H2"
  composition: {"H": 2.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 6000.0], "data": [[2.34433112, 0.00798052075, -1.9478151e-05, 2.01572094e-08, -7.37611761e-12, -917.935173, 0.683010238], [2.93286579, 0.000826607967, -1.46402335e-07, 1.54100359e-11, -6.88804432e-16, -813.065597, -1.02432887]]}
  note: "McBride, Gordon and Reno (1993), H2, TPIS78"
- name: "H2O"
  composition: {"H": 2.0, "O": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 6000.0], "data": [[4.19864056, -0.0020364341, 6.52040211e-06, -5.48797062e-09, 1.77197817e-12, -30293.7267, -0.849032208], [2.67703787, 0.00297318329, -7.7376969e-07, 9.44336689e-11, -4.26900959e-15, -29885.8938, 6.88255571]]}
  note: "McBride, Gordon and Reno (1993), H2O, L 8/89"
- name: "CH4"
  composition: {"C": 1.0, "H": 4.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 6000.0], "data": [[5.14987613, -0.0136709788, 4.91800599e-05, -4.84743026e-08, 1.66693956e-11, -10246.6476, -4.64130376], [1.63552643, 0.0100842795, -3.36916254e-06, 5.34958667e-10, -3.15518833e-14, -10005.6455, 9.99313326]]}
  note: "McBride, Gordon and Reno (1993), CH4, L 8/88"
- name: "N2"
  composition: {"N": 2.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 6000.0], "data": [[3.53100528, -0.000123660987, -5.02999437e-07, 2.43530612e-09, -1.40881235e-12, -1046.97628, 2.96747468], [2.95257626, 0.00139690057, -4.92631691e-07, 7.86010367e-11, -4.60755321e-15, -923.948645, 5.87189252]]}
  note: "McBride, Gordon and Reno (1993), N2, TPIS78"
- name: "O2"
  composition: {"O": 2.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 6000.0], "data": [[3.78245636, -0.00299673415, 9.847302e-06, -9.68129508e-09, 3.24372836e-12, -1063.94356, 3.65767573], [3.66096083, 0.000656365523, -1.41149485e-07, 2.05797658e-11, -1.29913248e-15, -1215.97725, 3.41536184]]}
  note: "McBride, Gordon and Reno (1993), O2, TPIS89"
- name: "C2H6"
  composition: {"C": 2.0, "H": 6.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 6000.0], "data": [[4.29142492, -0.0055015427, 5.99438288e-05, -7.08466285e-08, 2.68685771e-11, -11522.2055, 2.66682316], [4.04666674, 0.0153538766, -5.47039321e-06, 8.77826228e-10, -5.23167305e-14, -12447.3512, -0.968683607]]}
  note: "McBride, Gordon and Reno (1993), C2H6, L 8/88"
- name: "NH3"
  composition: {"H": 3.0, "N": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 6000.0], "data": [[4.30177808, -0.0047712733, 2.19341619e-05, -2.29856489e-08, 8.28992268e-12, -6748.06394, -0.690644393], [2.71709692, 0.00556856338, -1.76886396e-06, 2.6741726e-10, -1.52731419e-14, -6584.51989, 6.09289837]]}
  note: "McBride, Gordon and Reno (1993), NH3, TPIS89"
- name: "H2S"
  composition: {"H": 2.0, "S": 1.0}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 6000.0], "data": [[9543.80881, -68.7517508, 4.05492196, -0.0003014557336, 3.76849775e-06, -2.239358925e-09, 3.086859108e-13, -3278.45728, 1.415194691], [1430040.22, -5284.02865, 10.16182124, -0.000970384996, 2.154003405e-07, -2.1696957e-11, 9.31816307e-16, 29086.96214, -43.49160391]]}
  note: "McBride, Zehe and Gordon (2002)"
- name: "COS"
  composition: {"C": 1.0, "O": 1.0, "S": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 5000.0], "data": [[2.4625321, 0.011947992, -1.379437e-05, 8.0707736e-09, -1.8327653e-12, -17803.987, 10.8058688], [5.2392, 0.0024100584, -9.6064522e-07, 1.7778347e-10, -1.2235704e-14, -18480.455, -3.07773889]]}
  note: "McBride, Gordon and Reno (1993), COS, J 3/61; extended from 300 K down to 298.15 K"
- name: "SO2"
  composition: {"O": 2.0, "S": 1.0}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 6000.0], "data": [[-53108.4214, 909.031167, -2.356891244, 0.02204449885, -2.510781471e-05, 1.446300484e-08, -3.36907094e-12, -41137.5208, 40.45512519], [-112764.0116, -825.226138, 7.61617863, -0.000199932761, 5.65563143e-08, -5.45431661e-12, 2.918294102e-16, -33513.0869, -16.55776085]]}
  note: "McBride, Zehe and Gordon (2002)"
- name: "Ar"
  composition: {"Ar": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 6000.0, 6000.0], "data": [[2.5, 0.0, 0.0, 0.0, 0.0, -745.375, 4.37967491], [2.5, 0.0, 0.0, 0.0, 0.0, -745.375, 4.37967491]]}
  note: "McBride, Gordon and Reno (1993), Ar, L 6/88"
- name: "He"
  composition: {"He": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 6000.0, 6000.0], "data": [[2.5, 0.0, 0.0, 0.0, 0.0, -745.375, 0.928724724], [2.5, 0.0, 0.0, 0.0, 0.0, -745.375, 0.928724724]]}
  note: "McBride, Gordon and Reno (1993), He, L10/90"
- name: "C2H4"
  composition: {"C": 2.0, "H": 4.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 6000.0], "data": [[3.95920148, -0.00757052247, 5.70990292e-05, -6.91588753e-08, 2.69884373e-11, 5089.77593, 4.09733096], [3.99182761, 0.010483391, -3.71721385e-06, 5.94628514e-10, -3.53630526e-14, 4268.65819, -0.269052151]]}
  note: "McBride, Gordon and Reno (1993), C2H4, L 1/91"
- name: "C2H2"
  composition: {"C": 2.0, "H": 2.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 6000.0], "data": [[0.808681094, 0.0233615629, -3.55171815e-05, 2.80152437e-08, -8.50072974e-12, 26428.9807, 13.9397051], [4.65878504, 0.00488396547, -1.60828775e-06, 2.46974226e-10, -1.3860568e-14, 25759.4044, -3.99834772]]}
  note: "McBride, Gordon and Reno (1993), C2H2,acetylene, L 1/91"
- name: "C3H8"
  composition: {"C": 3.0, "H": 8.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 6000.0], "data": [[4.2110262, 0.00171599803, 7.06183472e-05, -9.19594116e-08, 3.64421372e-11, -14381.2106, 5.60930491], [6.66789363, 0.0206120214, -7.36553027e-06, 1.18440761e-09, -7.0695321e-14, -16274.8521, -13.1859503]]}
  note: "McBride, Gordon and Reno (1993), C3H8, L 6/90"
- name: "HCN"
  composition: {"C": 1.0, "H": 1.0, "N": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 6000.0], "data": [[2.25901123, 0.0100510591, -1.33514911e-05, 1.00920882e-08, -3.00882048e-12, 15215.8495, 8.9163459], [3.80231733, 0.00314630009, -1.06315698e-06, 1.66185395e-10, -9.79891789e-15, 14910.4829, 1.57503584]]}
  note: "McBride, Gordon and Reno (1993), HCN, L 7/88"
- name: "NO"
  composition: {"N": 1.0, "O": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 6000.0], "data": [[4.21859896, -0.00463988124, 1.10443049e-05, -9.34055507e-09, 2.80554874e-12, 9845.09964, 2.28061001], [3.26071234, 0.00119101135, -4.29122646e-07, 6.94481463e-11, -4.03295681e-15, 9921.43132, 6.36900518]]}
  note: "McBride, Gordon and Reno (1993), NO, TPIS89"
- name: "OH"
  composition: {"H": 1.0, "O": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 6000.0], "data": [[3.99201543, -0.00240131752, 4.61793841e-06, -3.88113333e-09, 1.3641147e-12, 3615.08056, -0.103925458], [2.83864607, 0.00110725586, -2.93914978e-07, 4.20524247e-11, -2.42169092e-15, 3943.95852, 5.84452662]]}
  note: "McBride, Gordon and Reno (1993), OH, TPIS78"
- name: "H"
  composition: {"H": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 6000.0], "data": [[2.5, 0.0, 0.0, 0.0, 0.0, 25473.6599, -0.446682853], [2.50000286, -5.65334214e-09, 3.63251723e-12, -9.1994972e-16, 7.95260746e-20, 25473.6589, -0.446698494]]}
  note: "McBride, Gordon and Reno (1993), H, L 5/93"
- name: "O"
  composition: {"O": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 6000.0], "data": [[3.1682671, -0.00327931884, 6.64306396e-06, -6.12806624e-09, 2.11265971e-12, 29122.2592, 2.05193346], [2.54363697, -2.73162486e-05, -4.1902952e-09, 4.95481845e-12, -4.79553694e-16, 29226.012, 4.92229457]]}
  note: "McBride, Gordon and Reno (1993), O, L 1/90"
- name: "S2"
  composition: {"S": 2.0}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 6000.0], "data": [[35280.9178, -422.215658, 4.67743349, 0.001724046361, -3.86220821e-06, 3.33615634e-09, -9.93066154e-13, 16547.67715, -0.7957279032], [-15881.28788, 631.548088, 2.449628069, 0.001986240565, -6.50792724e-07, 1.002813651e-10, -5.59699005e-15, 10855.08427, 14.58544515]]}
  note: "McBride, Zehe and Gordon (2002)"
- name: "S8"
  composition: {"S": 8.0}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 6000.0], "data": [[314562.5719, -6116.51016, 48.7532754, -0.0624179465, 7.42183175e-05, -3.72644931e-08, 5.79942988e-12, 35738.9084, -228.8701977], [-8727921.13, 12216.27968, 22.09959617, -0.00349406483, 1.397604162e-06, -2.169815281e-10, 1.212304364e-14, -86581.1082, -64.35742508]]}
  note: "McBride, Zehe and Gordon (2002)"
- name: "SH"
  composition: {"H": 1.0, "S": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 5000.0], "data": [[4.4420322, -0.0024359197, 1.9064576e-06, 9.916663e-10, -9.5740762e-13, 15523.258, -1.14449035], [3.0014537, 0.0013394957, -4.6789663e-07, 7.8804015e-11, -5.0280453e-15, 15905.32, 6.28462715]]}
  note: "McBride, Gordon and Reno (1993), SH, J 6/77; extended from 300 K down to 298.15 K"
- name: "SO"
  composition: {"O": 1.0, "S": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 5000.0], "data": [[3.1490233, 0.0011839347, 2.5740686e-06, -4.4443419e-09, 1.8735159e-12, -404.07571, 8.31987915], [4.0142873, 0.00027022817, 8.2896667e-08, -3.4323741e-11, 3.1121444e-15, -710.51956, 3.49973505]]}
  note: "McBride, Gordon and Reno (1993), SO, J 6/77; extended from 300 K down to 298.15 K"
- name: "SO3"
  composition: {"O": 3.0, "S": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 5000.0], "data": [[2.5780385, 0.014556335, -9.1764173e-06, -7.9203022e-10, 1.9709473e-12, -48931.753, 12.2651384], [7.0757376, 0.0031763387, -1.353576e-06, 2.5630912e-10, -1.7936044e-14, -50211.376, -11.1875176]]}
  note: "McBride, Gordon and Reno (1993), SO3, J 9/65; extended from 300 K down to 298.15 K"
- name: "CS"
  composition: {"C": 1.0, "S": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 5000.0], "data": [[3.4039344, -0.00065773308, 6.1712157e-06, -7.3689604e-09, 2.7346738e-12, 32689.393, 5.91106729], [3.6826012, 0.00090473203, -3.6436374e-07, 6.3854294e-11, -3.6933982e-15, 32497.49, 3.89841679]]}
  note: "McBride, Gordon and Reno (1993), CS, J12/76; extended from 300 K down to 298.15 K"
- name: "CS2"
  composition: {"C": 1.0, "S": 2.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 5000.0], "data": [[2.8326013, 0.013290791, -1.8144694e-05, 1.2831681e-08, -3.6800609e-12, 12766.782, 9.22219411], [5.925261, 0.0018252996, -7.558538e-07, 1.4605073e-10, -1.0438595e-14, 12048.071, -6.05893229]]}
  note: "McBride, Gordon and Reno (1993), CS2, J12/76; extended from 300 K down to 298.15 K"
- name: "SiO"
  composition: {"O": 1.0, "Si": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 5000.0], "data": [[3.2528276, 0.00041823126, 3.7806202e-06, -5.1024483e-09, 1.9471317e-12, -13090.34, 6.66174329], [3.7478835, 0.00081991943, -3.2525396e-07, 5.7324962e-11, -3.5108944e-15, -13317.43, 3.66100339]]}
  note: "McBride, Gordon and Reno (1993), SiO, J 9/67; extended from 300 K down to 298.15 K"
- name: "SiS"
  composition: {"S": 1.0, "Si": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 5000.0], "data": [[2.8430693, 0.0051150281, -6.3316073e-06, 3.4387326e-09, -6.2623385e-13, 11718.931, 9.44619192], [4.1735772, 0.00039282595, -1.5005172e-07, 2.3242557e-11, -6.0568867e-16, 11417.753, 2.86888232]]}
  note: "McBride, Gordon and Reno (1993), SiS, J12/71; extended from 300 K down to 298.15 K"
- name: "magnesium_vapour"
  composition: {"Mg": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 6000.0], "data": [[2.5, 0.0, 0.0, 0.0, 0.0, 16946.5876, 3.63433014], [2.31664484, 0.000365866339, -2.33227803e-07, 5.3711757e-11, -2.99513065e-15, 17011.9233, 4.63449516]]}
  note: "McBride, Gordon and Reno (1993), Mg, J 9/83"
- name: "calcium_vapour"
  composition: {"Ca": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 6000.0], "data": [[2.5, 0.0, 0.0, 0.0, 0.0, 20638.9279, 4.38454833], [1.92707623, 0.00134909167, -1.07515862e-06, 3.25457865e-10, -2.64671538e-14, 20819.621, 7.42878398]]}
  note: "McBride, Gordon and Reno (1993), Ca, L 3/93"
- name: "iron_vapour"
  composition: {"Fe": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 6000.0], "data": [[1.70744428, 0.0106339224, -2.76118171e-05, 2.80917854e-08, -1.01219824e-11, 49184.3725, 9.80811099], [3.2619797, -0.00105582533, 5.92906998e-07, -1.07189455e-10, 7.48064402e-15, 49096.9873, 3.52443894]]}
  note: "McBride, Gordon and Reno (1993), Fe, J 3/78"
- name: "graphite"
  composition: {"C": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 5000.0], "data": [[-0.310872072, 0.00440353686, 1.90394118e-06, -6.38546966e-09, 2.98964248e-12, -108.650794, 1.11382953], [1.45571829, 0.00171702216, -6.97562786e-07, 1.35277032e-10, -9.67590652e-15, -695.138814, -8.52583033]]}
  note: "McBride, Gordon and Reno (1993), C(gr), X 4/83"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.005315}
  bfsim: {"column": "graphite", "default": true}
- name: "iron_alpha"
  composition: {"Fe": 1.0}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 1042.0, 1184.0], "data": [[0.0, 0.0, 2.41337476, -0.00157780744, 2.14701339e-05, -3.80171438e-08, 2.20426984e-11, -774.380998, -10.6560296], [0.0, 0.0, 4690.80173, -9.90659991, 0.00269427446, 5.54445321e-06, -3.01659823e-09, -1415475.86, -24929.4387], [0.0, 0.0, 659.678809, -1.14058217, 0.000496306997, 0.0, 0.0, -252106.802, -3656.65236]]}
  note: "McBride, Gordon and Reno (1993), Fe(a), J 3/78"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.007096}
  bfsim: {"column": "iron", "default": true}
- name: "iron_gamma"
  composition: {"Fe": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [1184.0, 1665.0, 1665.0], "data": [[61.010999, -0.160945061, 0.000168369493, -7.74563702e-08, 1.3309129e-11, -16533.5454, -313.710668], [61.010999, -0.160945061, 0.000168369493, -7.74563702e-08, 1.3309129e-11, -16533.5454, -313.710668]]}
  note: "McBride, Gordon and Reno (1993), Fe(c), J 3/78"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.007096}
  bfsim: {"column": "iron", "default": true}
- name: "iron_delta"
  composition: {"Fe": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [1665.0, 1809.0, 1809.0], "data": [[-435.904698, 0.768489448, -0.000446898892, 8.67070913e-08, 0.0, 187925.534, 2450.57619], [-435.904698, 0.768489448, -0.000446898892, 8.67070913e-08, 0.0, 187925.534, 2450.57619]]}
  note: "McBride, Gordon and Reno (1993), Fe(d), J 3/78"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.007096}
  bfsim: {"column": "iron", "default": true}
- name: "iron_liquid"
  composition: {"Fe": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [1809.0, 6000.0, 6000.0], "data": [[5.53538332, 0.0, 0.0, 0.0, 0.0, -1274.28941, -29.4772271], [5.53538332, 0.0, 0.0, 0.0, 0.0, -1274.28941, -29.4772271]]}
  note: "McBride, Gordon and Reno (1993), Fe(L), J 3/78"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.007096}
  bfsim: {"column": "iron", "default": true}
- name: "wustite_95"
  composition: {"Fe": 0.95, "O": 1}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1873.15], "data": [[-0.0, 0.0, 5.4092556026176, 0.0013462784540712, 0.0, 0.0, 0.0, -33559.133562137, -24.142186431158]]}
  note: "Sundman (1991), from the database of Lindwall, Liu and Liu (2015); Fe0.95O as a fixed compound, solid throughout"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.012009}
  bfsim: {"column": "wustite", "default": true}
- name: "wustite_92"
  composition: {"Fe": 0.92, "O": 1}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1873.15], "data": [[-0.0, 0.0, 5.3260362856543, 0.0013255664778547, 0.0, 0.0, 0.0, -33586.827274957, -23.835150924084]]}
  note: "Sundman (1991), from the database of Lindwall, Liu and Liu (2015); Fe0.92O as a fixed compound, solid throughout"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.011718}
  bfsim: {"column": "wustite", "default": true}
- name: "wustite_89"
  composition: {"Fe": 0.89, "O": 1}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1873.15], "data": [[-0.0, 0.0, 5.2428169686909, 0.0013048545016382, 0.0, 0.0, 0.0, -33636.747954027, -23.573387549665]]}
  note: "Sundman (1991), from the database of Lindwall, Liu and Liu (2015); Fe0.89O as a fixed compound, solid throughout"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.011426}
  bfsim: {"column": "wustite", "default": true}
- name: "wustite_86"
  composition: {"Fe": 0.86, "O": 1}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1873.15], "data": [[-0.0, 0.0, 5.1595976517276, 0.0012841425254217, 0.0, 0.0, 0.0, -33697.164209782, -23.348609518392]]}
  note: "Sundman (1991), from the database of Lindwall, Liu and Liu (2015); Fe0.86O as a fixed compound, solid throughout"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.011135}
  bfsim: {"column": "wustite", "default": true}
- name: "magnetite"
  composition: {"Fe": 3, "O": 4}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 500, 725, 850, 975, 1250, 1873.15], "data": [[-345580.421, 0.0, 22.0993929, -0.00712780755, 2.27603012e-05, 0.0, 0.0, -141841.343, -109.20848], [-2120118.53, 0.0, 56.1018082, -0.0878540823, 7.65208952e-05, 0.0, 0.0, -154540.832, -290.426089], [167384035.0, 0.0, -1595.30855, 2.70477057, -0.00124675311, 0.0, 0.0, 710684.147, 9070.40674], [146199888.0, 0.0, -891.500171, 1.26044402, -0.000490119943, 0.0, 0.0, 454398.219, 5262.73638], [14428445.1, 0.0, -27.1879761, 0.0536301406, -1.57457825e-05, 0.0, 0.0, -96402.0094, 196.021555], [3768874.81, 0.0, 16.6293743, 0.00506030351, -5.65473409e-07, 0.0, 0.0, -131639.105, -70.9938907]]}
  note: "Sundman (1991), from the database of Lindwall, Liu and Liu (2015); fitted from 298.15 to 1850 K"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.044784}
  bfsim: {"column": "magnetite", "default": true}
- name: "hematite"
  composition: {"Fe": 2, "O": 3}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 550, 800, 950, 1050, 1300, 1873.15], "data": [[-361600.478, 0.0, 17.3348545, -0.00442290906, 8.31535694e-06, 0.0, 0.0, -105276.722, -89.2879711], [-1332314.56, 0.0, 34.0788984, -0.0426584354, 3.30822314e-05, 0.0, 0.0, -111841.234, -179.262383], [-33340478.4, 0.0, 324.649334, -0.520890552, 0.00025501744, 0.0, 0.0, -269150.415, -1835.0528], [2651555520.0, 0.0, -15428.655, 20.2986864, -0.00750356394, 0.0, 0.0, 10345198.8, 91386.8184], [19786347.3, 0.0, -51.0446656, 0.0697782191, -2.05279838e-05, 0.0, 0.0, -44069.7439, 333.557119], [3649958.05, 0.0, 10.2316864, 0.00453653561, -9.48676612e-07, 0.0, 0.0, -95350.9252, -42.3059956]]}
  note: "Sundman (1991), from the database of Lindwall, Liu and Liu (2015); fitted from 298.15 to 1850 K"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.030417}
  bfsim: {"column": "hematite", "default": true}
- name: "iron_sulphide_alpha"
  composition: {"Fe": 1.0, "S": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 411.0, 411.0], "data": [[18.977627, -0.10954282, 0.00022186016, 0.0, 0.0, -14995.242, -78.125435], [18.977627, -0.10954282, 0.00022186016, 0.0, 0.0, -14995.242, -78.125435]]}
  note: "McBride, Gordon and Reno (1993), FeS(a), J 9/77; extended from 300 K down to 298.15 K"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.018703}
  bfsim: {"column": "iron_sulphide", "default": true}
- name: "iron_sulphide_beta"
  composition: {"Fe": 1.0, "S": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [411.0, 598.0, 598.0], "data": [[8.7028505, 0.0, 0.0, 0.0, 0.0, -14689.738, -42.082102], [8.7028505, 0.0, 0.0, 0.0, 0.0, -14689.738, -42.082102]]}
  note: "McBride, Gordon and Reno (1993), FeS(b), J 9/77"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.018703}
  bfsim: {"column": "iron_sulphide", "default": true}
- name: "iron_sulphide_gamma"
  composition: {"Fe": 1.0, "S": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [598.0, 1000.0, 1463.0], "data": [[9.3724176, 0.00094162059, -1.5829864e-05, 1.8380881e-08, -5.7707067e-12, -14581.685, -45.141516], [-2.6830483, 0.036765104, -5.2182274e-05, 3.160717e-08, -6.4126041e-12, -11498.684, 16.239124]]}
  note: "McBride, Gordon and Reno (1993), FeS(c), J 9/77"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.018703}
  bfsim: {"column": "iron_sulphide", "default": true}
- name: "iron_sulphide_liquid"
  composition: {"Fe": 1.0, "S": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [1463.0, 5000.0, 5000.0], "data": [[7.5232806, 0.0, 0.0, 0.0, 0.0, -10164.237, -31.97093], [7.5232806, 0.0, 0.0, 0.0, 0.0, -10164.237, -31.97093]]}
  note: "McBride, Gordon and Reno (1993), FeS(L), J 9/77"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.018703}
  bfsim: {"column": "iron_sulphide", "default": true}
- name: "pyrite"
  composition: {"Fe": 1.0, "S": 2.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 1400.0], "data": [[0.40345663, 0.042674684, -8.4030626e-05, 7.6301441e-08, -2.5432316e-11, -22045.927, -5.5456393], [-88.51532, 0.32748931, -0.00041057439, 2.2928146e-07, -4.7764415e-11, -465.12476, 441.73045]]}
  note: "McBride, Gordon and Reno (1993), FeS2(s), J 9/77; extended from 300 K down to 298.15 K"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.023993}
  bfsim: {"column": "pyrite", "default": true}
- name: "water"
  composition: {"H": 2.0, "O": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [273.15, 600.0, 600.0], "data": [[72.5575005, -0.662445402, 0.00256198746, -4.36591923e-06, 2.78178981e-09, -41886.5499, -288.280137], [72.5575005, -0.662445402, 0.00256198746, -4.36591923e-06, 2.78178981e-09, -41886.5499, -288.280137]]}
  note: "McBride, Gordon and Reno (1993), H2O(L), L 8/89"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.018069}
  bfsim: {"column": "water", "default": true}
- name: "lime"
  composition: {"Ca": 1.0, "O": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 3200.0], "data": [[1.6937688, 0.018149663, -2.8372609e-05, 2.0513539e-08, -5.5175768e-12, -77482.769, -9.3710081], [5.6557517, 0.0010165439, -2.5576899e-07, 5.4514395e-11, -4.257995e-15, -78238.381, -28.223372]]}
  note: "McBride, Gordon and Reno (1993), CaO(s), J 6/73; extended from 300 K down to 298.15 K"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.01679}
  bfsim: {"column": "lime", "default": true}
- name: "calcite"
  composition: {"C": 1.0, "Ca": 1.0, "O": 3.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 1603.0], "data": [[-1.76968953, 0.0618884685, -8.82380139e-05, 4.61909015e-08, -2.9872974e-12, -146691.812, 6.32412532], [14.4388162, -0.00139777807, 2.04333103e-06, 0.0, 0.0, -150400.71, -72.8445489]]}
  note: "McBride, Gordon and Reno (1993), CaCO3(caL), BAR 89; extended from 1200 K up to 1603 K"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.036932}
  bfsim: {"column": "calcite", "default": true}
- name: "portlandite"
  composition: {"Ca": 1.0, "H": 2.0, "O": 2.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 1000.0], "data": [[-0.74022767, 0.067566468, -0.00013191281, 1.1989068e-07, -4.0613045e-11, -120435.43, -1.0097075], [-0.74022767, 0.067566468, -0.00013191281, 1.1989068e-07, -4.0613045e-11, -120435.43, -1.0097075]]}
  note: "McBride, Gordon and Reno (1993), CaO2H2(s), J12/75; extended from 300 K down to 298.15 K"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.033225}
  bfsim: {"column": "portlandite", "default": true}
- name: "calcium_sulphide"
  composition: {"Ca": 1.0, "S": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 3000.0], "data": [[4.6475558, 0.0049315516, -5.5308903e-06, 3.0663959e-09, -6.078561e-13, -58477.047, -20.92271], [5.6530519, 0.0013625874, -7.2781176e-07, 2.4989763e-10, -3.0968126e-14, -58710.341, -25.906395]]}
  note: "McBride, Gordon and Reno (1993), CaS(s), J 9/77; extended from 300 K down to 298.15 K"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.027853}
  bfsim: {"column": "calcium_sulphide", "default": true}
- name: "anhydrite"
  composition: {"Ca": 1.0, "O": 4.0, "S": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 5000.0, 5000.0], "data": [[8.4441905, 0.011876215, 0.0, 0.0, 0.0, -175532.42, -38.820134], [8.4441905, 0.011876215, 0.0, 0.0, 0.0, -175532.42, -38.820134]]}
  note: "McBride, Gordon and Reno (1993), CaSO4(s), BAR 73; extended from 300 K down to 298.15 K"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.045991}
  bfsim: {"column": "anhydrite", "default": true}
- name: "magnesia"
  composition: {"Mg": 1.0, "O": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 3105.0], "data": [[-0.45403953, 0.027873269, -4.9062247e-05, 4.0474151e-08, -1.2670344e-11, -73057.948, -0.6355202], [5.0448681, 0.0016898201, -7.5617695e-07, 2.0286893e-10, -2.0591271e-14, -74029.285, -26.328892]]}
  note: "McBride, Gordon and Reno (1993), MgO(s), J12/74; extended from 300 K down to 298.15 K"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.011258}
  bfsim: {"column": "magnesia", "default": true}
- name: "magnesite"
  composition: {"C": 1.0, "Mg": 1.0, "O": 3.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 1000.0], "data": [[1.3491924, 0.036934112, -4.4492952e-05, 3.1815906e-08, -9.75453e-12, -135416.85, -9.0618732], [1.3491924, 0.036934112, -4.4492952e-05, 3.1815906e-08, -9.75453e-12, -135416.85, -9.0618732]]}
  note: "McBride, Gordon and Reno (1993), MgCO3(s), J12/66; extended from 300 K down to 298.15 K"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.028011}
  bfsim: {"column": "magnesite", "default": true}
- name: "silica_low"
  composition: {"O": 2.0, "Si": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 847.0, 847.0], "data": [[-0.75851138, 0.0305773989, -4.00861855e-05, 2.16194849e-08, -6.17249042e-13, -110371.483, 1.78384529], [-0.75851138, 0.0305773989, -4.00861855e-05, 2.16194849e-08, -6.17249042e-13, -110371.483, 1.78384529]]}
  note: "McBride, Gordon and Reno (1993), SiO2(Lqz), J 6/67"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.022673}
  bfsim: {"column": "silica", "default": true}
- name: "silica_high"
  composition: {"O": 2.0, "Si": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [847.0, 1000.0, 1696.0], "data": [[7.11787621, 0.00113819527, 3.69734234e-08, 0.0, 0.0, -111794.194, -36.3708064], [7.23537106, 0.000761842227, 4.89502294e-07, -2.35754591e-10, 4.20839131e-14, -111823.834, -36.9642796]]}
  note: "McBride, Gordon and Reno (1993), SiO2(hqz), J 6/67"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.022673}
  bfsim: {"column": "silica", "default": true}
- name: "silica_liquid"
  composition: {"O": 2.0, "Si": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [1696.0, 6000.0, 6000.0], "data": [[10.3160657, 0.0, 0.0, 0.0, 0.0, -114600.563, -57.6266603], [10.3160657, 0.0, 0.0, 0.0, 0.0, -114600.563, -57.6266603]]}
  note: "McBride, Gordon and Reno (1993), SiO2(L), J 6/67"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.022673}
  bfsim: {"column": "silica", "default": true}
- name: "silicon_carbide"
  composition: {"C": 1.0, "Si": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 4000.0], "data": [[-2.4715907, 0.030693783, -4.9263085e-05, 3.8626389e-08, -1.1761621e-11, -9069.126, 8.8009214], [3.7974809, 0.0031872886, -1.4502334e-06, 3.1549744e-10, -2.6158991e-14, -10291.937, -21.067791]]}
  note: "McBride, Gordon and Reno (1993), SiC(b), J 3/67; extended from 300 K down to 298.15 K"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.012491}
  bfsim: {"column": "silicon_carbide", "default": true}
- name: "alumina"
  composition: {"Al": 2.0, "O": 3.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 2327.0], "data": [[-4.9138309, 0.079398443, -0.00013237918, 1.044675e-07, -3.156633e-11, -202626.22, 15.478073], [11.833666, 0.0037708878, -1.7863191e-07, -5.6008807e-10, 1.4076825e-13, -205711.31, -63.599835]]}
  note: "McBride, Gordon and Reno (1993), AL2O3(a), J12/79; extended from 300 K down to 298.15 K"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.025554}
  bfsim: {"column": "alumina", "default": true}
- name: "sulphur_rhombic"
  composition: {"S": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 368.3, 368.3], "data": [[0.371369512, 0.0153373501, -3.35441107e-05, 2.892495e-08, 0.0, -553.21385, -1.59624498], [0.371369512, 0.0153373501, -3.35441107e-05, 2.892495e-08, 0.0, -553.21385, -1.59624498]]}
  note: "McBride, Gordon and Reno (1993), S(cr1), TPIS89"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.015488}
  bfsim: {"column": "sulphur", "default": true}
- name: "sulphur_monoclinic"
  composition: {"S": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [368.3, 388.36, 388.36], "data": [[2.08033146, 0.00244137554, 0.0, 0.0, 0.0, -685.306695, -8.60715487], [2.08033146, 0.00244137554, 0.0, 0.0, 0.0, -685.306695, -8.60715487]]}
  note: "McBride, Gordon and Reno (1993), S(cr2), TPIS89"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.015488}
  bfsim: {"column": "sulphur", "default": true}
- name: "sulphur_liquid"
  composition: {"S": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [388.36, 1000.0, 6000.0], "data": [[-72.7405684, 0.481222534, -0.00107842233, 1.03257728e-06, -3.5888449e-10, 8291.34856, 315.269743], [3.5007841, 0.0003816621, -1.55569962e-07, 2.72783689e-11, -1.72812554e-15, -590.873035, -15.216727]]}
  note: "McBride, Gordon and Reno (1993), S(L), TPIS89"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.015488}
  bfsim: {"column": "sulphur", "default": true}
- name: "calcium_alpha"
  composition: {"Ca": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 716.0, 716.0], "data": [[3.03325649, -0.00141800064, 7.24487574e-06, -6.68790594e-09, 2.49903889e-12, -893.310508, -12.0114288], [3.03325649, -0.00141800064, 7.24487574e-06, -6.68790594e-09, 2.49903889e-12, -893.310508, -12.0114288]]}
  note: "McBride, Gordon and Reno (1993), Ca(a), SRD 93"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.026025}
  bfsim: {"column": "calcium", "default": true}
- name: "calcium_beta"
  composition: {"Ca": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [716.0, 1115.0, 1115.0], "data": [[5.70111768, -0.0058105649, 4.02212518e-06, 0.0, 0.0, -1516.76361, -26.0758134], [5.70111768, -0.0058105649, 4.02212518e-06, 0.0, 0.0, -1516.76361, -26.0758134]]}
  note: "McBride, Gordon and Reno (1993), Ca(b), SRD 93"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.026025}
  bfsim: {"column": "calcium", "default": true}
- name: "calcium_liquid"
  composition: {"Ca": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [1115.0, 6000.0, 6000.0], "data": [[4.57032345, 0.0, 0.0, 0.0, 0.0, -982.243308, -21.1988643], [4.57032345, 0.0, 0.0, 0.0, 0.0, -982.243308, -21.1988643]]}
  note: "McBride, Gordon and Reno (1993), Ca(L), SRD 93"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.026025}
  bfsim: {"column": "calcium", "default": true}
- name: "magnesium_solid"
  composition: {"Mg": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 923.0, 923.0], "data": [[1.47884944, 0.00927430526, -1.95050788e-05, 1.98215527e-08, -7.04927374e-12, -716.649299, -6.57222695], [1.47884944, 0.00927430526, -1.95050788e-05, 1.98215527e-08, -7.04927374e-12, -716.649299, -6.57222695]]}
  note: "McBride, Gordon and Reno (1993), Mg(cr), SRD 93"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.013968}
  bfsim: {"column": "magnesium", "default": true}
- name: "magnesium_liquid"
  composition: {"Mg": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [923.0, 6000.0, 6000.0], "data": [[4.12531827, 0.0, 0.0, 0.0, 0.0, -658.934341, -19.3786894], [4.12531827, 0.0, 0.0, 0.0, 0.0, -658.934341, -19.3786894]]}
  note: "McBride, Gordon and Reno (1993), Mg(L), SRD 93"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.013968}
  bfsim: {"column": "magnesium", "default": true}
- name: "silicon_solid"
  composition: {"Si": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 1690.0], "data": [[-0.129176912, 0.0147203139, -2.7651016e-05, 2.41878251e-08, -7.93452912e-12, -415.516417, -0.359570008], [1.75547382, 0.00317285497, -2.78236402e-06, 1.26458065e-09, -2.17128464e-13, -628.657363, -8.55341177]]}
  note: "McBride, Gordon and Reno (1993), Si(cr), TPIS91"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.012054}
  bfsim: {"column": "silicon", "default": true}
- name: "silicon_liquid"
  composition: {"Si": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [1690.0, 6000.0, 6000.0], "data": [[3.27138941, 0.0, 0.0, 0.0, 0.0, 4882.86795, -13.2665477], [3.27138941, 0.0, 0.0, 0.0, 0.0, 4882.86795, -13.2665477]]}
  note: "McBride, Gordon and Reno (1993), Si(L), TPIS91"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.012054}
  bfsim: {"column": "silicon", "default": true}
- name: "aluminium_solid"
  composition: {"Al": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 933.61, 933.61], "data": [[1.01040191, 0.0120769743, -2.62083556e-05, 2.64282413e-08, -9.01916513e-12, -654.454196, -5.00471254], [1.01040191, 0.0120769743, -2.62083556e-05, 2.64282413e-08, -9.01916513e-12, -654.454196, -5.00471254]]}
  note: "McBride, Gordon and Reno (1993), AL(cr), CODA89"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.009993}
  bfsim: {"column": "aluminium", "default": true}
- name: "aluminium_liquid"
  composition: {"Al": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [933.61, 6000.0, 6000.0], "data": [[3.81862551, 0.0, 0.0, 0.0, 0.0, -94.9651808, -17.5229704], [3.81862551, 0.0, 0.0, 0.0, 0.0, -94.9651808, -17.5229704]]}
  note: "McBride, Gordon and Reno (1993), AL(L), CODA89"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.009993}
  bfsim: {"column": "aluminium", "default": true}
- name: "cementite"
  composition: {"Fe": 3, "C": 1}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [773.15, 1873.15], "data": [[-142048.14601263, 0.0, 14.249432036813, 0.00016838129705982, 0.0, 0.0, 0.0, -1226.2801901038, -68.852738209454]]}
  note: "Hallstedt and others (2010), without the magnetic term that matters below 500 C"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.023348}
  bfsim: {"column": "cementite", "default": false}
- name: "wustite_nasa"
  composition: {"Fe": 1.0, "O": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 1650.0], "data": [[5.3195475, 0.0022096591, 1.0721775e-06, -2.7929729e-09, 1.3320733e-12, -34407.165, -23.686034], [5.8316489, 0.0014275156, -9.3208143e-08, -6.5997763e-12, -2.2512143e-14, -34566.902, -26.44699]]}
  note: "McBride, Gordon and Reno (1993), FeO(s), J 6/65; extended from 300 K down to 298.15 K"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.012495}
  bfsim: {"column": "wustite", "default": false}
- name: "wustite_nasa_liquid"
  composition: {"Fe": 1.0, "O": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [1650.0, 5000.0, 5000.0], "data": [[8.2022482, 0.0, 0.0, 0.0, 0.0, -33848.615, -40.079129], [8.2022482, 0.0, 0.0, 0.0, 0.0, -33848.615, -40.079129]]}
  note: "McBride, Gordon and Reno (1993), FeO(L), J 6/65"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.012495}
  bfsim: {"column": "wustite", "default": false}
- name: "magnetite_nasa"
  composition: {"Fe": 3.0, "O": 4.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 5000.0], "data": [[36.198148, -0.17437976, 0.00052475673, -5.4238219e-07, 1.7996202e-10, -141387.3, -155.56683], [24.13372, 4.1592226e-05, -2.6331492e-08, 6.6035094e-12, -5.692468e-16, -141210.52, -120.06412]]}
  note: "McBride, Gordon and Reno (1993), Fe3O4(s), J 6/65; extended from 300 K down to 298.15 K"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.044784}
  bfsim: {"column": "magnetite", "default": false}
- name: "hematite_nasa"
  composition: {"Fe": 2.0, "O": 3.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 2500.0], "data": [[-7.7037843, 0.13647471, -0.00032905655, 3.8150478e-07, -1.6310285e-10, -100800.76, 25.292085], [40.49753, -0.046131596, 3.1826406e-05, -8.9226331e-09, 8.4655417e-13, -113176.27, -216.35088]]}
  note: "McBride, Gordon and Reno (1993), Fe2O3(s), J 6/65; extended from 300 K down to 298.15 K"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.030417}
  bfsim: {"column": "hematite", "default": false}
- name: "wustite_liquid"
  composition: {"Fe": 0.95, "O": 1}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [1652.0, 6000.0], "data": [[-0.0, 0.0, 8.1472493305943, 0.0, 0.0, 0.0, 0.0, -32475.896636656, -39.924281271692]]}
  note: "wustite_95, with the fusion data of McBride, Zehe and Gordon (2002)"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.012009}
  bfsim: {"column": "wustite", "default": true}
- name: "magnetite_liquid"
  composition: {"Fe": 3, "O": 4}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [1870.0, 6000.0], "data": [[-0.0, 0.0, 24.154297063231, 0.0, 0.0, 0.0, 0.0, -123505.04171348, -110.86896031938]]}
  note: "magnetite, with the fusion data of McBride, Zehe and Gordon (2002)"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.044784}
  bfsim: {"column": "magnetite", "default": true}
- name: "lime_liquid"
  composition: {"Ca": 1.0, "O": 1.0}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [3172.0, 6000.0], "data": [[-0.0, 0.0, 10.102877823589, 0.0, 0.0, 0.0, 0.0, -79223.607794323, -58.633334826435]]}
  note: "lime, with the fusion data of McBride, Zehe and Gordon (2002)"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.01679}
  bfsim: {"column": "lime", "default": true}
- name: "calcite_liquid"
  composition: {"C": 1.0, "Ca": 1.0, "O": 3.0}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [1603.0, 6000.0], "data": [[-0.0, 0.0, 19.243576806836, 0.0, 0.0, 0.0, 0.0, -152763.2578346, -105.21620860927]]}
  note: "calcite, with the fusion data of McBride, Zehe and Gordon (2002)"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.036932}
  bfsim: {"column": "calcite", "default": true}
- name: "calcium_sulphide_liquid"
  composition: {"Ca": 1.0, "S": 1.0}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [2800.0, 6000.0], "data": [[-0.0, 0.0, 8.0582477878626, 0.0, 0.0, 0.0, 0.0, -54236.042024693, -39.675588836215]]}
  note: "calcium_sulphide, with the fusion data of McBride, Zehe and Gordon (2002)"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.027853}
  bfsim: {"column": "calcium_sulphide", "default": true}
- name: "magnesia_liquid"
  composition: {"Mg": 1.0, "O": 1.0}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [3100.0, 6000.0], "data": [[-0.0, 0.0, 10.102877823589, 0.0, 0.0, 0.0, 0.0, -76332.825682738, -60.859461757853]]}
  note: "magnesia, with the fusion data of McBride, Zehe and Gordon (2002)"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.011258}
  bfsim: {"column": "magnesia", "default": true}
- name: "alumina_liquid"
  composition: {"Al": 2.0, "O": 3.0}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [2327.0, 6000.0], "data": [[-0.0, 0.0, 19.59236663646, 0.0, 0.0, 0.0, 0.0, -203092.90428627, -111.01948045536]]}
  note: "alumina, with the fusion data of McBride, Zehe and Gordon (2002)"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.025554}
  bfsim: {"column": "alumina", "default": true}
