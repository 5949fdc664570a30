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
- name: "silica_cristobalite"
  thermo: "fixed-stoichiometry"
  species: ["silica_cristobalite"]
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
- name: "sulphur_nasa_liquid"
  thermo: "fixed-stoichiometry"
  species: ["sulphur_nasa_liquid"]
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
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 6000.0], "data": [[0.0, 0.0, 5.14987613, -0.0136709788, 4.91800599e-05, -4.84743026e-08, 1.66693956e-11, -10246.6476, -4.64130376], [3730042.76, -13835.01485, 20.49107091, -0.001961974759, 4.72731304e-07, -3.72881469e-11, 1.623737207e-15, 75316.67218, -121.9185847]]}
  note: "McBride, Gordon and Reno (1993), CH4, L 8/88; above 1000 K, McBride, Zehe and Gordon (2002)"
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
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 6000.0], "data": [[-186204.4161, 3406.19186, -19.51705092, 0.0756583559, -8.20417322e-05, 5.0611358e-08, -1.319281992e-11, -27029.3289, 129.8140496], [5025782.13, -20330.22397, 33.2255293, -0.00383670341, 7.23840586e-07, -7.3191825e-11, 3.065468699e-15, 111596.395, -203.9410584]]}
  note: "McBride, Zehe and Gordon (2002)"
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
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 6000.0], "data": [[85478.7643, -1319.464821, 9.73525724, -0.00687083096, 1.082331416e-05, -7.70559734e-09, 2.078570344e-12, -11916.57685, -29.91988593], [195909.8567, -1756.167688, 8.71043034, -0.000413942496, 1.015243648e-07, -1.159609663e-11, 5.69105386e-16, -8927.09669, -26.36328016]]}
  note: "McBride, Zehe and Gordon (2002)"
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
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 6000.0], "data": [[-116360.5836, 2554.85151, -16.09746428, 0.0662577932, -7.88508186e-05, 5.12522482e-08, -1.370340031e-11, -6176.19107, 109.3338343], [3408763.67, -13748.47903, 23.65898074, -0.002423804419, 4.43139566e-07, -4.35268339e-11, 1.775410633e-15, 88204.2938, -137.1278108]]}
  note: "McBride, Zehe and Gordon (2002)"
- name: "C2H2"
  composition: {"C": 2.0, "H": 2.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 6000.0], "data": [[0.808681094, 0.0233615629, -3.55171815e-05, 2.80152437e-08, -8.50072974e-12, 26428.9807, 13.9397051], [4.65878504, 0.00488396547, -1.60828775e-06, 2.46974226e-10, -1.3860568e-14, 25759.4044, -3.99834772]]}
  note: "McBride, Gordon and Reno (1993), C2H2,acetylene, L 1/91"
- name: "C3H8"
  composition: {"C": 3.0, "H": 8.0}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 6000.0], "data": [[-243314.4337, 4656.27081, -29.39466091, 0.1188952745, -0.0001376308269, 8.81482391e-08, -2.342987994e-11, -35403.3527, 184.1749277], [6420731.68, -26597.91134, 45.3435684, -0.00502066392, 9.47121694e-07, -9.57540523e-11, 4.00967288e-15, 145558.2459, -281.8374734]]}
  note: "McBride, Zehe and Gordon (2002)"
- name: "HCN"
  composition: {"C": 1.0, "H": 1.0, "N": 1.0}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 6000.0], "data": [[90982.8693, -1238.657512, 8.72130787, -0.00652824294, 8.87270083e-06, -4.80888667e-09, 9.3178985e-13, 20989.1545, -27.46678076], [1236889.278, -4446.73241, 9.73887485, -0.000585518264, 1.07279144e-07, -1.013313244e-11, 3.34824798e-16, 42215.1377, -40.05774072]]}
  note: "McBride, Zehe and Gordon (2002)"
- name: "NO"
  composition: {"N": 1.0, "O": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 6000.0], "data": [[4.21859896, -0.00463988124, 1.10443049e-05, -9.34055507e-09, 2.80554874e-12, 9845.09964, 2.28061001], [3.26071234, 0.00119101135, -4.29122646e-07, 6.94481463e-11, -4.03295681e-15, 9921.43132, 6.36900518]]}
  note: "McBride, Gordon and Reno (1993), NO, TPIS89"
- name: "OH"
  composition: {"H": 1.0, "O": 1.0}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [200.0, 1000.0, 6000.0], "data": [[-1998.85899, 93.0013616, 3.050854229, 0.001529529288, -3.157890998e-06, 3.31544618e-09, -1.138762683e-12, 2991.214235, 4.67411079], [1017393.379, -2509.957276, 5.11654786, 0.000130529993, -8.28432226e-08, 2.006475941e-11, -1.556993656e-15, 20196.40206, -11.01282337]]}
  note: "McBride, Zehe and Gordon (2002)"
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
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 6000.0], "data": [[6389.43468, -374.796092, 7.54814577, -0.01288875477, 1.907786343e-05, -1.265033728e-08, 3.23515869e-12, 17429.02395, -17.60761843], [1682631.601, -5177.15221, 9.19816852, -0.002323550224, 6.54391478e-07, -8.46847042e-11, 3.86474155e-15, 48992.1449, -37.70400275]]}
  note: "McBride, Zehe and Gordon (2002)"
- name: "SO"
  composition: {"O": 1.0, "S": 1.0}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 6000.0], "data": [[-33427.57, 640.38625, -1.006641228, 0.01381512705, -1.704486364e-05, 1.06129493e-08, -2.645796205e-12, -3371.29219, 30.93861963], [-1443410.557, 4113.87436, -0.538369578, 0.002794153269, -6.63335226e-07, 7.83822119e-11, -3.56050907e-15, -27088.38059, 36.15358329]]}
  note: "McBride, Zehe and Gordon (2002)"
- name: "SO3"
  composition: {"O": 3.0, "S": 1.0}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 6000.0], "data": [[-39528.5529, 620.857257, -1.437731716, 0.02764126467, -3.144958662e-05, 1.792798e-08, -4.12638666e-12, -51841.0617, 33.91331216], [-216692.3781, -1301.022399, 10.96287985, -0.000383710002, 8.46688904e-08, -9.70539929e-12, 4.49839754e-16, -43982.8399, -36.55217314]]}
  note: "McBride, Zehe and Gordon (2002)"
- name: "CS"
  composition: {"C": 1.0, "S": 1.0}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 6000.0], "data": [[-49248.4412, 816.69681, -1.542998408, 0.01380324735, -1.574407905e-05, 9.16971493e-09, -2.169700595e-12, 28651.82876, 33.08541327], [-971957.476, 2339.201284, 1.709390402, 0.001577178949, -4.14633591e-07, 4.50475708e-11, -5.94545773e-16, 16810.20727, 18.7404822]]}
  note: "McBride, Zehe and Gordon (2002)"
- name: "CS2"
  composition: {"C": 1.0, "S": 2.0}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 6000.0], "data": [[16135.60482, -464.948147, 6.29793879, 0.001888896706, 3.031927747e-07, -1.737645373e-09, 7.79398939e-13, 14777.61119, -9.30338213], [-1390419.724, 3354.9755, 3.019247723, 0.002876437543, -9.07681272e-07, 1.374091042e-10, -6.99957557e-15, -10138.98046, 15.65113703]]}
  note: "McBride, Zehe and Gordon (2002)"
- name: "SiO"
  composition: {"O": 1.0, "Si": 1.0}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 6000.0], "data": [[-47227.7105, 806.313764, -1.636976133, 0.01454275546, -1.723202046e-05, 1.04239734e-08, -2.559365273e-12, -16665.85903, 33.557957], [-176513.4162, -31.9917709, 4.47744193, 4.59176471e-06, 3.55814315e-08, -1.327012559e-11, 1.613253297e-15, -13508.4236, -0.838695733]]}
  note: "McBride, Zehe and Gordon (2002)"
- name: "SiS"
  composition: {"S": 1.0, "Si": 1.0}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 6000.0], "data": [[35994.4929, -423.97233, 4.65401442, 0.001588470782, -3.31025436e-06, 2.706096479e-09, -8.11351782e-13, 14115.15571, -1.183201858], [-2102323.897, 6228.83618, -3.004120882, 0.00449549993, -1.368821364e-06, 1.998097253e-10, -9.8820358e-15, -27955.38166, 54.05828786]]}
  note: "McBride, Zehe and Gordon (2002)"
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
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [298.15, 1000.0, 6000.0], "data": [[67908.2266, -1197.218407, 9.84339331, -0.01652324828, 1.917939959e-05, -1.149825371e-08, 2.832773807e-12, 54669.9594, -33.8394626], [-1954923.682, 6737.1611, -5.48641097, 0.00437880345, -1.116286672e-06, 1.544348856e-10, -8.023578182e-15, 7137.37006, 65.0497986]]}
  note: "McBride, Zehe and Gordon (2002)"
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
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [847.0, 1000.0, 1200.0], "data": [[7.11787621, 0.00113819527, 3.69734234e-08, 0.0, 0.0, -111794.194, -36.3708064], [7.23537106, 0.000761842227, 4.89502294e-07, -2.35754591e-10, 4.20839131e-14, -111823.834, -36.9642796]]}
  note: "McBride, Gordon and Reno (1993), SiO2(hqz), J 6/67"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.022673}
  bfsim: {"column": "silica", "default": true}
- name: "silica_cristobalite"
  composition: {"O": 2.0, "Si": 1.0}
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [1200.0, 1996.0], "data": [[-535641.9079, 0.0, 9.331036946, -0.0007306503931, 3.339944266e-07, 0.0, 0.0, -113397.3841, -49.94911882]]}
  note: "McBride, Zehe and Gordon (2002); shifted to meet quartz and the melt"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.022673}
  bfsim: {"column": "silica", "default": true}
- name: "silica_liquid"
  composition: {"O": 2.0, "Si": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [1996.0, 6000.0, 6000.0], "data": [[10.3160657, 0.0, 0.0, 0.0, 0.0, -114600.563, -57.6266603], [10.3160657, 0.0, 0.0, 0.0, 0.0, -114600.563, -57.6266603]]}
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
  thermo: {"model": "NASA9", "reference-pressure": 100000.0, "temperature-ranges": [388.36, 428.15, 432.25, 453.15, 717.0, 6000.0], "data": [[-63665507.65, 0.0, 2376.860693, -7.888076026, 0.007376076522, 0.0, 0.0, -635659.492, -11869.29589], [0.0, 0.0, 6928.522306, -32.54655981, 0.03824448176, 0.0, 0.0, -983222.268, -31548.06751], [0.0, 0.0, 164.9945697, -0.6843534977, 0.0007315907973, 0.0, 0.0, -26388.46929, -768.1730097], [1972984.578, 0.0, -24.41009753, 0.06090352889, -3.744069103e-05, 0.0, 0.0, 11130.1344, 136.3174183], [0.0, 0.0, 3.848693429, 0.0, 0.0, 0.0, 0.0, -828.458983, -17.36128237]]}
  note: "McBride, Zehe and Gordon (2002)"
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
- name: "sulphur_nasa_liquid"
  composition: {"S": 1.0}
  thermo: {"model": "NASA7", "reference-pressure": 100000.0, "temperature-ranges": [388.36, 1000.0, 6000.0], "data": [[-72.7405684, 0.481222534, -0.00107842233, 1.03257728e-06, -3.5888449e-10, 8291.34856, 315.269743], [3.5007841, 0.0003816621, -1.55569962e-07, 2.72783689e-11, -1.72812554e-15, -590.873035, -15.216727]]}
  note: "McBride, Gordon and Reno (1993), S(L), TPIS89"
  equation-of-state: {"model": "constant-volume", "molar-volume": 0.015488}
  bfsim: {"column": "sulphur", "default": false}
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
