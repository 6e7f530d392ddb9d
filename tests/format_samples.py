"""Invented numbers in each provider's layout."""

JMA_HOURLY = """ダウンロードした時刻：2025/01/05 10:00:00

,,,,北見,北見,北見,北見,北見,北見,北見
年,月,日,時,日照時間(時間),日照時間(時間),日照時間(時間),日照時間(時間),日射量(MJ/㎡),日射量(MJ/㎡),日射量(MJ/㎡)
,,,,,現象なし情報,品質情報,均質番号,,品質情報,均質番号
2024,6,1,12,0.9,0,8,1,2.51,5,1
2024,6,1,13,0.2,0,4,1,,1,2
2024,6,1,24,,1,8,1,0,8,2
"""
JMA_SIGNS = """ダウンロードした時刻：2025/01/05 10:00:00

,北見,北見,北見,網走
年月日,日照時間(時間),最深積雪(cm),平均雲量(10分比),日照時間(時間)
2024年6月1日,7.1 ),--,0+,1.0
2024年6月2日,3.0 ],12,10-,2.0
2024年6月3日,///,#,×,3.0
"""
JMA_MONTHLY = """ダウンロードした時刻：2025/01/05 10:00:00

,,北見,北見,北見,北見
年,月,平均全天日射量(MJ/㎡),平均全天日射量(MJ/㎡),平均全天日射量(MJ/㎡),平均全天日射量(MJ/㎡)
,,,,平年値(MJ/㎡),平年値(MJ/㎡)
,,,品質情報,,品質情報
2024,2,10.5,8,9.9,0
"""
JMA_TEN_DAY = """ダウンロードした時刻：2025/01/05 10:00:00

集計開始,,,集計終了,,,北見
年,月,日,年,月,日,日照時間(時間)
2024,1,21,2024,1,31,48.5
2024,2,1,2024,2,10,51.0
"""
DWD_TEN_MINUTE = """STATIONS_ID;MESS_DATUM;  QN;DS_10;GS_10;SD_10;LS_10;eor
        999;199906011200;    3;  10.0;  30.0;   0.167;-999;eor
        999;200006011200;    3;  -999;  31.0;   0.100;-999;eor
"""
DWD_CLIMATE = """STATIONS_ID;MESS_DATUM;QN_4; RSK; SDK;SHK_TAG;  NM;eor
        999;20200201;    3;   0.0;    4.250;   7;   6.5;eor
"""
DWD_MONTHLY = """STATIONS_ID;MESS_DATUM_BEGINN;MESS_DATUM_ENDE;QN_4;MO_N;MO_SD_S;eor
        999;20200201;20200229;    3;  -999;  80.50;eor
"""
KNMI_EXPORT = """# BRON: KONINKLIJK NEDERLANDS METEOROLOGISCH INSTITUUT (KNMI)
# STN         LON(east)   LAT(north)  ALT(m)      NAME
# 998         5.000       52.000      2.00        Ergens
# SQ        : Duur van de zonneschijn (in 0.1 uren)
# STN,YYYYMMDD,    H,   SQ,    Q,    N
#
  998,20200601,   12,   -1,  210,    9
  998,20200601,   24,    0,     ,    4
  999,20200601,   12,   10,  300,    0
"""
TOA5 = """"TOA5","Roof","CR1000X","1","CR1000X.Std.07","CPU:roof.CR1X","2","Hourly"
"TIMESTAMP","RECORD","SlrW_Avg","SlrMJ_Tot","SlrMJ_Max","SlrW_Tot","SlrW"
"TS","RN","W/m^2","MJ/m^2","MJ/m^2","W/m^2","W/m^2"
"","","Avg","Tot","Max","Tot","Smp"
"2020-06-01 12:00:00",7,500,1.8,0.01,30000,510
"2020-06-01 13:00:00",0,"NAN",1.7,0.01,28000,-7999
"""
BSRN = """*U0001
 99  2 2020  1
*U0004
 -1 -1 -1
*C0100
 29  720    500   1.0  499  501    800   2.0  798  802
             90   0.3   89   91    300   0.0  300  300     12.1  74.0  995
 29  721   -999 -99.9 -999 -999    801   2.0  798  802
             91   0.3   89   91    300   0.0  300  300     12.1  74.0  995
 29  722    502   1.0  499  501
*C0300
 29  720    100   1.0   99  101    400   2.0  398  402   -999 -99.9 -999 -999
"""
PANGAEA = """/* DATA DESCRIPTION:
Coverage:\tLATITUDE: 47.000000 * LONGITUDE: 15.000000
\tDATE/TIME START: 2020-02-01T12:00:00
*/
Date/Time\tDIF [W/m**2]\tSWD std dev [W/m**2]\tSWD [W/m**2]
2020-02-01T12:00\t90\t1.5\t400
2020-02-01T12:03\t\t1.5\t401
"""
SURFRAD = " Somewhere\n   40.00  105.00 1600 m version 1\n" + "".join(
    f" 2005 152  6  1 18 {minute} 18.0 20.0 {ghi} {flag} 90.0 0 800.0 0 100.0 0{' 1.0 0' * 16}\n"
    for minute, ghi, flag in ((0, 900.0, 0), (3, -9999.9, 1), (6, 910.0, 2))
)
MIDC_RAW = """0,Year,DOY,PST,Global 40-South [W/m^2],Global Horiz [W/m^2],Diffuse (calc) [W/m^2]
0,2020,153,959,900,800,100
0,2020,153,1000,901,-7999,101
"""
SRML = "99999\t2020\t1002\t0\t1000\t0\n153\t1200\t1\t12\t800\t12\n153\t1205\t1\t12\t5\t99\n"
MIDC_HOURLY = """\
DATE (MM/DD/YYYY),HOUR-MST,Avg Global Horizontal [W/m^2],Avg Global 40-South [W/m^2]
06/01/2020,12,800,850
06/01/2020,13,810,860
"""
METEOFRANCE_MONTHLY = """NUM_POSTE;NOM_USUEL;LAT;LON;ALTI;AAAAMM;INST;QINST;NBINST;GLOT;QGLOT;NBGLOT
99001001;AILLEURS;47.000000;15.000000;120;202006;14400;1;30;60000;1;30
99001001;AILLEURS;47.000000;15.000000;120;202007;2400;9;5;10000;1;5
99001001;AILLEURS;47.000000;15.000000;120;202008;;;0;55000;2;31
"""
METEOFRANCE_DAILY = """NUM_POSTE;NOM_USUEL;LAT;LON;ALTI;AAAAMMJJ;INST;QINST;GLOT;QGLOT;DIRT;QDIRT
99001001;AILLEURS;47.000000;15.000000;120;20200601;600;1;2500;9;2400;1
99001001;AILLEURS;47.000000;15.000000;120;20200602;60;2;900;0;100;1
"""
METEOFRANCE_HOURLY = """NUM_POSTE;NOM_USUEL;AAAAMMJJHH;GLO;QGLO;GLO2;QGLO2;INS;QINS;INS2;QINS2
99001001;AILLEURS;2020060111;280;1;285;1;60;1;60;1
99001001;AILLEURS;2020060112;290;2;288;1;55;1;57;1
"""
METEOSWISS_HOURLY = """station_abbr;reference_timestamp;tre200h0;gre000h0;ods000h0;sre000h0
XYZ;01.06.2020 11:00;20.1;800;100;60
XYZ;01.06.2020 12:00;21.0;;110;55
"""
METEOSWISS_MONTHLY = """station_abbr;reference_timestamp;gre000m0;sre000m0
XYZ;01.06.2020 00:00;240;14400
XYZ;01.07.2020 00:00;250;15000
"""
ECAD = """This is the blended series of station NOWHERE, ERGENS (STAID: 99999).

STAID, SOUID,    DATE,   QQ, Q_QQ
99999,100001,20200601,  290,    0
99999,100001,20200602,   10,    1
99999,100001,20200603,-9999,    9
"""
KMA_HOURLY = """\
지점,지점명,일시,일조(hr),일조 QC플래그,일사(MJ/m2),일사 QC플래그,전운량(10분위)
999,어딘가,2020-06-01 20:00,1,,2.9,,3
999,어딘가,2020-06-01 21:00,0.4,1,2.1,0,8
"""
KMA_MINUTES = """지점,지점명,일시,일사(MJ/m^2),일조(Sec)
999,어딘가,2020-06-01 20:01,12.00,20000
999,어딘가,2020-06-01 20:02,12.05,20060
999,어딘가,2020-06-01 20:03,12.09,20100
"""
AMERIFLUX = """# Site: XX-Abc
# Version: 1-5
TIMESTAMP_START,TIMESTAMP_END,SW_IN_1_1_1,SW_IN_1_2_1,SW_IN_PI_F,SW_OUT,SW_DIF
202006011200,202006011230,800,805,800,150,100
202006011230,202006011300,-9999,812,810,152,101
"""
FLUXNET_HALF_HOURS = """TIMESTAMP_START,TIMESTAMP_END,SW_IN_POT,SW_IN_F,SW_IN_F_QC
202006011200,202006011230,1200,800,0
202006011230,202006011300,1190,640,2
"""
MIDAS = """Conventions,G,BADC-CSV,1
observation_station,G,somewhere
location,G,47.0,15.0
height,G,74,m
data
ob_end_time,ob_hour_count,version_num,src_id,\
glbl_irad_amt,glbl_irad_amt_q,difu_irad_amt,difu_irad_amt_q
2020-06-01 10:00:00,1,0,9,1,0,1,0
2020-06-01 10:00:00,1,1,9,2500,6,500,6
2020-06-01 11:00:00,1,1,9,500,106,510,106
2020-06-01 12:00:00,1,1,9,300,106,900,106
2020-06-01 23:59:00,24,1,9,20000,6,NA,0
end data
"""
CAMS = """\
# Latitude (positive North, ISO 19115): 47.0000
# Longitude (positive East, ISO 19115): 15.0000
# Time reference: Universal time (UT)
# Summarization (integration) period: 0 year 0 month 0 day 0 h 15 min 0 s
# Observation period;TOA;Clear sky GHI;GHI;Reliability
2020-06-01T10:00:00.0/2020-06-01T10:15:00.0;290;220;100.5;1
2020-06-01T10:15:00.0/2020-06-01T10:30:00.0;295;225;nan;1
"""
PVGIS_LEVEL = """Latitude (decimal degrees):\t47.000
Longitude (decimal degrees):\t15.000
Slope: 0 deg.
Azimuth: -10 deg.
time,Gb(i),Gd(i),Gr(i),H_sun
20200601:1010,500,100,7,60
20200601:1110,400,150,7,64

H_sun: Sun height
"""
NSRDB = """Source,Location ID,Latitude,Longitude,Time Zone,Elevation,Local Time Zone
NSRDB,1,47,15,1,300,1
Year,Month,Day,Hour,Minute,Clearsky GHI,GHI
2020,6,1,12,0,900,500
2020,6,1,12,30,890,400
"""
SOLARANYWHERE = """\
0,Roof,NA,1,47,15,300,"Type: Timeseries / Averaging Method: End of Period / Clean Power Research"
ObservationTime(LST),Global Horizontal Irradiance (GHI) W/m2
06/01/2020 12:00,500
06/01/2020 13:00,-999
"""
SOLCAST = """ghi,clearsky_ghi,period_end,period
500,900,2020-06-01T12:00:00+02:00,PT30M
400,910,2020-06-01T12:30:00+02:00,PT30M
"""
POWER_REGION = """-BEGIN HEADER-
NASA/POWER Source Native Resolution Monthly and Annual
ALLSKY_SFC_SW_DWN     All Sky Surface Shortwave Downward Irradiance (kW-hr/m^2/day)
-END HEADER-
PARAMETER,YEAR,LAT,LON,JAN,FEB,MAR,APR,MAY,JUN,JUL,AUG,SEP,OCT,NOV,DEC,ANN
ALLSKY_SFC_SW_DWN,2020,47.5,13.5,2,2,2,2,2,2,2,2,2,2,2,2,2
ALLSKY_SFC_SW_DWN,2020,47.5,15.5,1,2,3,4,5,6,6,5,4,3,1,-999,3.6
"""
OPEN_METEO_JSON = """{"latitude": 47, "longitude": 15, "utc_offset_seconds": 3600,
"daily": {"time": ["2020-06-01", "2020-06-02"], "shortwave_radiation_sum": [25.5, null]}}
"""
OPEN_METEO_TABLES = """latitude,longitude,elevation,utc_offset_seconds
47.1,15.0,300,7200

time,shortwave_radiation (W/m²)
2020-06-01T12:00,500
2020-06-01T13:00,600

time,shortwave_radiation_sum (MJ/m²)
2020-06-01,25
"""
SAM = """Source,Latitude,Longitude,Time Zone,Elevation
Measured,47,15,1,300
year,month,day,hour,ghi,dni,dhi,tdry
2020,6,1,11,500,300,230,18
2020,6,1,12,600,-999,240,19
"""
SMET = """SMET 1.1 ASCII
[HEADER]
station_name = Roof  # on the institute
latitude = 47
longitude = 15
altitude = 300
nodata = -99
tz = 2
fields = timestamp TA ISWR RSWR HS
units_offset = 0 273.15 0 0 0
units_multiplier = 1 1 1 1 0.01
[DATA]
2020-06-01T12:00:00   18.0   500   100   25
2020-06-01T12:30:00   18.5   -99   110   -99
"""
DSSAT = """*WEATHER DATA : Roof

@ INSI      LAT     LONG  ELEV   TAV   AMP
  ROOF   47.000   15.000   -99   9.0  10.0
@DATE  TMAX  SRAD  TMIN  RAIN
99365   3.0   4.5  -2.0   0.0
00001         5.5-102.0
! the sensor was cleaned
00002   2.0 -99.0  -1.0   0.0
00060   2.0        -1.0   0.0
"""
