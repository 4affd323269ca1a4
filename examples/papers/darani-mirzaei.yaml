title: Darani and Mirzaei (2020), table 1, a forced heat equation on the sphere
problem: surface-pde
parameters: {n: 1000}
domain: sphere
source: exp(-t)*forcing
initial: shape
time: {to: 0.25, step: 0.005}
nodes: {fibonacci: n}
method:
  name: petrov-galerkin
  basis: {name: rbf, kernel: wendland-c4, shape: 1}
  test: {weight: wendland-c2, radius: 0.1}
  stepper: crank-nicolson
evaluate: {fibonacci: 2000}
exact: exp(-t)*shape
define:                    # 23 waves along the directions of a Fibonacci lattice
  shape: >-
    cos(pi/2*s1)^4 + cos(pi/2*s2)^4 + cos(pi/2*s3)^4 + cos(pi/2*s4)^4 + cos(pi/2*s5)^4 + cos(pi/2*s6)^4
    + cos(pi/2*s7)^4 + cos(pi/2*s8)^4 + cos(pi/2*s9)^4 + cos(pi/2*s10)^4 + cos(pi/2*s11)^4 + cos(pi/2*s12)^4
    + cos(pi/2*s13)^4 + cos(pi/2*s14)^4 + cos(pi/2*s15)^4 + cos(pi/2*s16)^4 + cos(pi/2*s17)^4 + cos(pi/2*s18)^4
    + cos(pi/2*s19)^4 + cos(pi/2*s20)^4 + cos(pi/2*s21)^4 + cos(pi/2*s22)^4 + cos(pi/2*s23)^4
  forcing: >-
    f1 + f2 + f3 + f4 + f5 + f6 + f7 + f8 + f9 + f10 + f11 + f12
    + f13 + f14 + f15 + f16 + f17 + f18 + f19 + f20 + f21 + f22 + f23
  s1: 0.2916610405*x + 0.0000000000*y + 0.9565217391*z
  f1: cos(pi/2*s1)^2*(pi^2*(1 - s1^2)*(2*cos(pi*s1) - 1) - cos(pi/2*s1)^2 - 2*pi*s1*sin(pi*s1))
  s2: -0.3641261109*x + 0.3335693452*y + 0.8695652174*z
  f2: cos(pi/2*s2)^2*(pi^2*(1 - s2^2)*(2*cos(pi*s2) - 1) - cos(pi/2*s2)^2 - 2*pi*s2*sin(pi*s2))
  s3: 0.0544237340*x - 0.6201303788*y + 0.7826086957*z
  f3: cos(pi/2*s3)^2*(pi^2*(1 - s3^2)*(2*cos(pi*s3) - 1) - cos(pi/2*s3)^2 - 2*pi*s3*sin(pi*s3))
  s4: 0.4370895588*x + 0.5701059292*y + 0.6956521739*z
  f4: cos(pi/2*s4)^2*(pi^2*(1 - s4^2)*(2*cos(pi*s4) - 1) - cos(pi/2*s4)^2 - 2*pi*s4*sin(pi*s4))
  s5: -0.7812754293*x - 0.1381966228*y + 0.6086956522*z
  f5: cos(pi/2*s5)^2*(pi^2*(1 - s5^2)*(2*cos(pi*s5) - 1) - cos(pi/2*s5)^2 - 2*pi*s5*sin(pi*s5))
  s6: 0.7198119294*x - 0.4578854290*y + 0.5217391304*z
  f6: cos(pi/2*s6)^2*(pi^2*(1 - s6^2)*(2*cos(pi*s6) - 1) - cos(pi/2*s6)^2 - 2*pi*s6*sin(pi*s6))
  s7: -0.2337828776*x + 0.8696606518*y + 0.4347826087*z
  f7: cos(pi/2*s7)^2*(pi^2*(1 - s7^2)*(2*cos(pi*s7) - 1) - cos(pi/2*s7)^2 - 2*pi*s7*sin(pi*s7))
  s8: -0.4321275623*x - 0.8320353256*y + 0.3478260870*z
  f8: cos(pi/2*s8)^2*(pi^2*(1 - s8^2)*(2*cos(pi*s8) - 1) - cos(pi/2*s8)^2 - 2*pi*s8*sin(pi*s8))
  s9: 0.9067964107*x + 0.3311605948*y + 0.2608695652*z
  f9: cos(pi/2*s9)^2*(pi^2*(1 - s9^2)*(2*cos(pi*s9) - 1) - cos(pi/2*s9)^2 - 2*pi*s9*sin(pi*s9))
  s10: -0.9102594665*x + 0.3757418754*y + 0.1739130435*z
  f10: cos(pi/2*s10)^2*(pi^2*(1 - s10^2)*(2*cos(pi*s10) - 1) - cos(pi/2*s10)^2 - 2*pi*s10*sin(pi*s10))
  s11: 0.4222405120*x - 0.9023034486*y + 0.0869565217*z
  f11: cos(pi/2*s11)^2*(pi^2*(1 - s11^2)*(2*cos(pi*s11) - 1) - cos(pi/2*s11)^2 - 2*pi*s11*sin(pi*s11))
  s12: 0.2992838644*x + 0.9541641203*y + 0.0000000000*z
  f12: cos(pi/2*s12)^2*(pi^2*(1 - s12^2)*(2*cos(pi*s12) - 1) - cos(pi/2*s12)^2 - 2*pi*s12*sin(pi*s12))
  s13: -0.8619338828*x - 0.4995083033*y - 0.0869565217*z
  f13: cos(pi/2*s13)^2*(pi^2*(1 - s13^2)*(2*cos(pi*s13) - 1) - cos(pi/2*s13)^2 - 2*pi*s13*sin(pi*s13))
  s14: 0.9617922245*x - 0.2114473225*y - 0.1739130435*z
  f14: cos(pi/2*s14)^2*(pi^2*(1 - s14^2)*(2*cos(pi*s14) - 1) - cos(pi/2*s14)^2 - 2*pi*s14*sin(pi*s14))
  s15: -0.5552150303*x + 0.7897362471*y - 0.2608695652*z
  f15: cos(pi/2*s15)^2*(pi^2*(1 - s15^2)*(2*cos(pi*s15) - 1) - cos(pi/2*s15)^2 - 2*pi*s15*sin(pi*s15))
  s16: -0.1204863631*x - 0.9297849480*y - 0.3478260870*z
  f16: cos(pi/2*s16)^2*(pi^2*(1 - s16^2)*(2*cos(pi*s16) - 1) - cos(pi/2*s16)^2 - 2*pi*s16*sin(pi*s16))
  s17: 0.6885935215*x + 0.5803473489*y - 0.4347826087*z
  f17: cos(pi/2*s17)^2*(pi^2*(1 - s17^2)*(2*cos(pi*s17) - 1) - cos(pi/2*s17)^2 - 2*pi*s17*sin(pi*s17))
  s18: -0.8523765757*x + 0.0352484475*y - 0.5217391304*z
  f18: cos(pi/2*s18)^2*(pi^2*(1 - s18^2)*(2*cos(pi*s18) - 1) - cos(pi/2*s18)^2 - 2*pi*s18*sin(pi*s18))
  s19: 0.5623879567*x - 0.5596511316*y - 0.6086956522*z
  f19: cos(pi/2*s19)^2*(pi^2*(1 - s19^2)*(2*cos(pi*s19) - 1) - cos(pi/2*s19)^2 - 2*pi*s19*sin(pi*s19))
  s20: -0.0331829540*x + 0.7176119735*y - 0.6956521739*z
  f20: cos(pi/2*s20)^2*(pi^2*(1 - s20^2)*(2*cos(pi*s20) - 1) - cos(pi/2*s20)^2 - 2*pi*s20*sin(pi*s20))
  s21: -0.3988503866*x - 0.4779560635*y - 0.7826086957*z
  f21: cos(pi/2*s21)^2*(pi^2*(1 - s21^2)*(2*cos(pi*s21) - 1) - cos(pi/2*s21)^2 - 2*pi*s21*sin(pi*s21))
  s22: 0.4894080312*x + 0.0658491584*y - 0.8695652174*z
  f22: cos(pi/2*s22)^2*(pi^2*(1 - s22^2)*(2*cos(pi*s22) - 1) - cos(pi/2*s22)^2 - 2*pi*s22*sin(pi*s22))
  s23: -0.2394123967*x + 0.1665769098*y - 0.9565217391*z
  f23: cos(pi/2*s23)^2*(pi^2*(1 - s23^2)*(2*cos(pi*s23) - 1) - cos(pi/2*s23)^2 - 2*pi*s23*sin(pi*s23))
