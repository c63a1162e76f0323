function mpc = three_bus
% A made-up grid of three buses and four units, one of them out of service.
mpc.version = '2';
mpc.baseMVA = 100;

%  bus type   Pd  Qd  Gs  Bs area  Vm  Va baseKV zone Vmax Vmin
mpc.bus = [
     1    3   60  20   0   0    1   1   0    220    1  1.1  0.9;
     2    2  110  35   0   0    1   1   0    220    1  1.1  0.9;
     5    1  120  40   0   0    1   1   0    220    1  1.1  0.9;
];

%  bus  Pg  Qg Qmax Qmin  Vg mBase status Pmax Pmin
mpc.gen = [
     1   0   0   90  -90   1   100      1  200   30;
     2   0   0   60  -60   1   100      1  150   20;
     2   0   0   30  -30   1   100      0   50   10;
     5   0   0   40  -40   1   100      1   80    0;
];

% from  to     r     x  b rateA rateB rateC ratio angle status
mpc.branch = [
     1   2  0.01  0.08  0   200   200   200     0     0      1;
     2   5  0.02  0.10  0   200   200   200     0     0      1;
];

% model startup shutdown n, then coefficients (model 2) or points (model 1)
mpc.gencost = [
     2  0  0  3  0.04  16  200    0   0     0;
     2  0  0  3  0.05  18  120    0   0     0;
     2  0  0  2    55   0    0    0   0     0;
     1  0  0  3     0   0   40  480  80  2080;
];
