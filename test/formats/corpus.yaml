# Files that a release read rightly, with the numbers that it gave, to nine digits. They come from the releases' tests
# and manuals. Do not change a number. `by` names the releases that gave it; any other refused the file, or misread it.
# A trace has `timesS`, and `values` in ppm or °C.
# Each of `series` is [name, samples, interval in s, and then mean, deviation, least and greatest in ns].
# Each of `figures` is [name, count, mean].

- name: clean
  as: temperature-trace
  text: |
    time_s,temperature_c
    0,25
    90,-2.5
    1200,40
  by: [21994d4, f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: no heading
  as: temperature-trace
  text: |-
    0,25
    90,-2.5
    1200,40
  by: [21994d4, f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: a byte-order mark and CRLF
  as: temperature-trace
  text: "﻿t,T\r\n0,25\r\n90,-2.5\r\n1200,40\r\n"
  by: [21994d4, f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: UTF-16 with tabs
  as: temperature-trace
  base64: //5UAGkAbQBlAAkAVABlAG0AcAAgACgAsABDACkADQAKADAACQAyADUADQAKADkAMAAJAC0AMgAsADUADQAKADEAMgAwADAACQA0ADAADQAKAA==
  by: [21994d4, f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: Windows-1252, semicolons and decimal commas
  as: temperature-trace
  base64: WmVpdCBbc107VGVtcCBbsENdCjA7MjUsMAo5MDstMiw1CjEuMjAwOzQwLDAK
  by: [21994d4, f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: quoted decimal commas
  as: temperature-trace
  text: |
    t,T
    "0","25,0"
    "90","-2,5"
    "1200","40"
  by: [21994d4, f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: a title, empty rows and an empty first column
  as: temperature-trace
  text: |
    sep=;
    Oven 3, run 2;;
    ;;
    ;t;T
    ;0;25

    ;90;-2.5
    ;;
    ;1200;40
    ;;
  by: [21994d4, f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: comments and spaces
  as: temperature-trace
  text: |
    # oven
    # t T
      0   25
     90  -2.5
    # door open
    1200  40
  by: [21994d4, f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: a row of units
  as: temperature-trace
  text: |
    Time,Temp
    min,K
    0,298.15
    1.5,270.65
    20,313.15
  by: [21994d4, f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: units in the headings
  as: temperature-trace
  text: |
    timeMs,Temp °F
    5000,77
    95000,27.5
    1205000,104
  by: [21994d4, f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: an index and other columns
  as: temperature-trace
  text: |
    ,humidity,temperature,time
    0,40,25,0
    1,41,-2.5,90
    2,42,40,1200
  by: [21994d4, f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: clock times
  as: temperature-trace
  text: |
    Time,T
    9:59:00,25
    10:00:30,-2.5
    10:19:00,40
  by: [21994d4, f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: dates over midnight
  as: temperature-trace
  text: |
    Date;T
    29.02.2024 23:59;25
    01.03.2024 00:00:30;-2,5
    01.03.2024 00:19;40
  by: [21994d4, f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: ISO times
  as: temperature-trace
  text: |
    time,T
    2024-03-01T10:00:00Z,25
    2024-03-01T11:01:30+01:00,-2.5
    2024-03-01T10:20:00Z,40
  by: [21994d4, f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: a frequency trace
  as: frequency-trace
  text: |
    t,offset (ppb)
    0,1500
  by: [21994d4, f5b37f8]
  timesS: [0]
  values: [1.5]
- name: a frequency trace
  as: frequency-trace
  keys: { unit: fraction }
  text: |
    0,1.5e-6
  by: [21994d4, f5b37f8]
  timesS: [0]
  values: [1.5]
- name: a frequency trace
  as: frequency-trace
  keys: { column: b ppm }
  text: |
    t,A ppm,B ppm
    0,9,1.5
  by: [21994d4, f5b37f8]
  timesS: [0]
  values: [1.5]
- name: a frequency trace
  as: frequency-trace
  keys: { column: 3, unit: ppm }
  text: |
    0,9,1.5
  by: [21994d4, f5b37f8]
  timesS: [0]
  values: [1.5]
- name: a frequency trace
  as: frequency-trace
  keys: { decimal: comma }
  text: |
    t	ppm
    0	1,500
  by: [21994d4, f5b37f8]
  timesS: [0]
  values: [1.5]
- name: '"t,T\n0,25\n1,25\nTotal,50\n" is refused'
  as: temperature-trace
  text: |
    t,T
    0,25
    1,25
    Total,50
  by: [f5b37f8]
  timesS: [0, 1]
  values: [25, 25]
- name: '"t,T\n1/2/2024 10:00,25\n" is refused'
  as: temperature-trace
  text: |
    t,T
    1/2/2024 10:00,25
  by: [f5b37f8]
  timesS: [0]
  values: [25]
- name: version-1.test.ts
  as: frequency-trace
  keys: { column: 2, timeUnit: ms, decimal: comma, unit: ppb }
  text: |
    0;1,500;9
    250;-2000;9
  by: [21994d4, f5b37f8]
  timesS: [0, 0.25]
  values: [0.0015, -2]
- name: a row number first
  as: temperature-trace
  text: |
    0;2025-01-10 08:00:00;25
    1;2025-01-10 08:01:30;-2.5
    2;2025-01-10 08:20:00;40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: a row number before seconds
  as: temperature-trace
  text: |
    1,0,25
    2,90,-2.5
    3,1200,40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: a channel before epoch seconds
  as: temperature-trace
  text: |
    3 1736496000.25 25
    3 1736496090.25 -2.5
    3 1736497200.25 40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: a named channel first
  as: temperature-trace
  text: |
    A,10,25
    A,100,-2.5
    A,1210,40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: epoch milliseconds
  as: temperature-trace
  text: |
    timestamp,temp
    1736496000000,25
    1736496090000,-2.5
    1736497200000,40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: epoch nanoseconds
  as: temperature-trace
  text: |
    time,temp
    1736496000000000123,25
    1736496090000000123,-2.5
    1736497200000000123,40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: seconds and nanoseconds apart
  as: temperature-trace
  text: |
    sec,nsec,temp
    1736496000,5,25
    1736496090,5,-2.5
    1736497200,5,40
  by: [21994d4, f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: a date and a time apart
  as: temperature-trace
  text: |
    Date,Time,Temp (C)
    2025-01-10,23:59:00,25
    2025-01-11,00:00:30,-2.5
    2025-01-11,00:19:00,40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: the time before the date
  as: temperature-trace
  text: |
    Temp,Time,Date
    25,23:59:00,31/01/2025
    -2.5,00:00:30,01/02/2025
    40,00:19:00,01/02/2025
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: a day and seconds
  as: temperature-trace
  text: |
    60000 86340 25
    60001 30 -2.5
    60001 1140 40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: a date and seconds
  as: temperature-trace
  text: |
    date,seconds,T
    2025-01-10,86340,25
    2025-01-11,30,-2.5
    2025-01-11,1140,40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: a date beside elapsed seconds
  as: temperature-trace
  text: |
    date,elapsed_s,T
    2025-01-10,0,25
    2025-01-10,90,-2.5
    2025-01-11,1200,40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: an MJD and a time
  as: temperature-trace
  text: |
    60000 23:59:00 25
    60001 00:00:30 -2.5
    60001 00:19:00 40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: a count of days and a time
  as: temperature-trace
  text: |
    Day,Time,Temp
    1,23:59:00,25
    2,00:00:30,-2.5
    2,00:19:00,40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: times with dots
  as: temperature-trace
  text: |
    20.01.25;08.00.00;25
    20.01.25;08.01.30;-2,5
    20.01.25;08.20.00;40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: settings that repeat
  as: temperature-trace
  text: |
    Serial,1
    t,T
    0,25
    Serial,1
    t,T
    90,-2.5
    1200,40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: an event with a number in it
  as: temperature-trace
  text: |
    08:00:00 25
    08:00:30 Battery low 2
    08:01:30 -2.5
    08:20:00 40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: elapsed days
  as: temperature-trace
  text: |
    t,T
    0 days 23:59:00,25
    1 days 00:00:30,-2.5
    1.00:19:00,40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: a spreadsheet's day and its fraction
  as: temperature-trace
  text: |
    Date,Time,T
    45667,0.5,25
    45667,0.501041666666667,-2.5
    45667,0.513888888888889,40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: the unit before the reading
  as: temperature-trace
  text: |
    time,Unit,Temp
    0,F,77
    90,F,27.5
    1200,F,104
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: an ordinal sign for degrees
  as: temperature-trace
  text: |
    time,Temp ºF
    0,77
    90,27.5
    1200,104
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: seconds under a heading for row numbers
  as: temperature-trace
  text: |
    n,T
    0,25
    90,-2.5
    1200,40
  by: [21994d4, f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: readings under a heading for channels
  as: temperature-trace
  text: |
    time,probe,temp
    0,20.5,25
    90,20.7,-2.5
    1200,21,40
  by: [21994d4, f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: a GPS week and seconds
  as: temperature-trace
  text: |
    week,tow,temp
    2300,604740,25
    2301,30,-2.5
    2301,1140,40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: a column for each part of the date
  as: temperature-trace
  text: |
    2024 12 31 23 59 0 25
    2025 1 1 0 0 30 -2.5
    2025 1 1 0 19 0 40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: headed parts
  as: temperature-trace
  text: |
    Year,Month,Day,Hour,Minute,Second,Temp
    2024,12,31,23,59,0,25
    2025,1,1,0,0,30,-2.5
    2025,1,1,0,19,0,40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: a logger with AM and PM
  as: temperature-trace
  text: |
    "Plot Title: oven"
    "#","Date Time, GMT-05:00","Temp, °F (LGR S/N: 1)","Stopped (LGR S/N: 1)"
    1,01/20/25 11:59:00 AM,77,
    2,01/20/25 12:00:30 PM,27.5,
    3,01/20/25 12:10:00 PM,,Logged
    4,01/20/25 12:19:00 PM,104,
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: AM and PM among spaces
  as: temperature-trace
  text: |
    Time Temp (C)
    1/20/25 11:59:00 PM 25
    1/21/25 12:00:30 AM -2.5
    1/21/25 12:19:00 AM 40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: dots and two-digit years
  as: temperature-trace
  text: |
    31.12.24 23:59:00;25
    01.01.25 00:00:30;-2,5
    01.01.25 00:19:00;40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: an order that the pace shows
  as: temperature-trace
  text: |
    1/2/25 23:58:00,25
    1/2/25 23:59:30,-2.5
    1/2/25 23:59:59,
    1/3/25 0:00:00,
    1/3/25 0:18:00,40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: names of months
  as: temperature-trace
  text: |
    31-Jan-2025 23:59:00,25
    01-Feb-2025 00:00:30,-2.5
    01-Feb-2025 00:19:00,40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: the output of date
  as: temperature-trace
  text: |
    Sun Mar 30 01:59:00 CET 2025 25
    Sun Mar 30 03:00:30 CEST 2025 -2.5
    Sun Mar 30 03:19:00 CEST 2025 40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: no year, at new year
  as: temperature-trace
  text: |
    Dec 31 23:59:00 25
    Jan  1 00:00:30 -2.5
    Jan  1 00:19:00 40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: no year, at the end of February
  as: temperature-trace
  text: |
    Feb 28 23:59:00 25
    Mar  1 00:00:30 -2.5
    Mar  1 00:19:00 40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: digits only
  as: temperature-trace
  text: |
    20250110235900,25
    20250111000030,-2.5
    20250111001900,40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: no date, over midnight
  as: temperature-trace
  text: |
    23:59:00,25
    00:00:30,-2.5
    00:19:00,40
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: stamps in brackets, and units in the cells
  as: temperature-trace
  text: |
    [2025-01-10 08:00:00] 25 C
    [2025-01-10 08:01:30] 27.5 F
    [2025-01-10 08:20:00] 40 C
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: the newest first
  as: temperature-trace
  text: |
    time,T
    2025-01-10 08:20:00,40
    2025-01-10 08:01:30,-2.5
    2025-01-10 08:00:00,25
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: settings above
  as: temperature-trace
  text: |
    Serial,12345
    Start,2025-01-10 08:00:00
    Interval,60
    t,T
    0,25
    90,-2.5
    1200,40
  by: [21994d4, f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: banners, events and footers
  as: temperature-trace
  text: |
    t,T
    0,25
    t,T
    10,NaN
    20,
    30,OVLD
    Door opened
    40,+9.91E+37
    90,-2.5
    1200,40
    Average,20.8
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: a last line that is cut short
  as: temperature-trace
  text: |-
    0 25 on
    90 -2.5 on
    1200 40 on
    1260 4
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: four rows of heading
  as: temperature-trace
  text: |
    TOA5,oven,CR1000,1234
    TIMESTAMP,RECORD,AirTemp
    TS,RN,Deg F
    ,,Avg
    "2025-01-10 08:00:00",0,77
    "2025-01-10 08:01:30",1,27.5
    "2025-01-10 08:20:00",2,104
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: gzip
  as: temperature-trace
  base64: H4sIAAAAAAAAAyvRCeEy0DEy5bI00NE10jPlMjQyMNAxMeACAMhNNYcZAAAA
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, -2.5, 40]
- name: a frequency trace
  as: frequency-trace
  text: |
    t,offset (ppb)
    0,1500
    600,-2000
  by: [21994d4, f5b37f8]
  timesS: [0, 600]
  values: [1.5, -2]
- name: a frequency trace
  as: frequency-trace
  keys: { unit: fraction }
  text: |
    0,1.5e-6
    600,-2e-6
  by: [21994d4, f5b37f8]
  timesS: [0, 600]
  values: [1.5, -2]
- name: a frequency trace
  as: frequency-trace
  keys: { column: b ppm }
  text: |
    t,A ppm,B ppm
    0,9,1.5
    600,9,-2
  by: [21994d4, f5b37f8]
  timesS: [0, 600]
  values: [1.5, -2]
- name: a frequency trace
  as: frequency-trace
  keys: { column: 3, unit: ppm }
  text: |
    0,9,1.5
    600,10,-2
  by: [21994d4, f5b37f8]
  timesS: [0, 600]
  values: [1.5, -2]
- name: a frequency trace
  as: frequency-trace
  keys: { decimal: comma }
  text: |
    t	ppm
    0	1,500
    600	-2,000
  by: [21994d4, f5b37f8]
  timesS: [0, 600]
  values: [1.5, -2]
- name: a frequency trace
  as: frequency-trace
  keys: { column: 2, timeColumn: 3, unit: ppm }
  text: |
    5,1.5,0
    4,-2,600
  by: [f5b37f8]
  timesS: [0, 600]
  values: [1.5, -2]
- name: a frequency trace
  as: frequency-trace
  keys: { dateOrder: dmy }
  text: |
    t,ppm
    1/2/25 23:55,1.5
    2/2/25 0:05,-2
  by: [f5b37f8]
  timesS: [0, 600]
  values: [1.5, -2]
- name: a frequency trace
  as: frequency-trace
  keys: { timeUnit: min }
  text: |
    t,ppm
    1:00,1.5
    11:00,-2
  by: [f5b37f8]
  timesS: [0, 600]
  values: [1.5, -2]
- name: a frequency trace
  as: frequency-trace
  text: |
    MJD,ppm
    60000.5,1.5
    60000.50694444444444,-2
  by: [21994d4, f5b37f8]
  timesS: [0, 600]
  values: [1.5, -2]
- name: a frequency trace
  as: frequency-trace
  keys: { channel: B }
  text: |
    t,sensor,ppm
    0,A,9
    0,B,1.5
    600,A,9
    600,B,-2
  by: [f5b37f8]
  timesS: [0, 600]
  values: [1.5, -2]
- name: a frequency trace
  as: frequency-trace
  keys: { interval: 300s, nominalFrequency: 10000000Hz }
  text: |
    # 10 MHz
    10000015.0
    NaN
    9999980.0
  by: [f5b37f8]
  timesS: [0, 600]
  values: [1.5, -2]
- name: a frequency trace
  as: frequency-trace
  keys: { interval: 10min, decimal: comma, nominalFrequency: 10000000Hz }
  text: |
    Frequency (MHz)
    10,000015
    9,99998
  by: [f5b37f8]
  timesS: [0, 600]
  values: [1.5, -2]
- name: a frequency trace
  as: frequency-trace
  keys: { interval: 10min, nominalFrequency: 10000000Hz }
  text: |
    +1.00000150E+07 Hz
    +9.99998000E+06 Hz
  by: [f5b37f8]
  timesS: [0, 600]
  values: [1.5, -2]
- name: a frequency trace
  as: frequency-trace
  keys: { interval: 10min }
  text: |
    Sample,ppm
    1,1.5
    2,-2
  by: [f5b37f8]
  timesS: [0, 600]
  values: [1.5, -2]
- name: a frequency trace
  as: frequency-trace
  text: |
    60000 86000.0 0.000001 1.5 0.000003 0.002 3
    60001 200.0 0.000001 -2.0 0.000003 0.002 3
  by: [f5b37f8]
  timesS: [0, 600]
  values: [1.5, -2]
- name: a frequency trace
  as: frequency-trace
  keys: { column: 4, timeUnit: d, unit: ppm }
  text: |
    60000 86000.0 0.000001 1.5 0.000003 0.002 3
    60001 200.0 0.000001 -2.0 0.000003 0.002 3
  by: [f5b37f8]
  timesS: [0, 600]
  values: [1.5, -2]
- name: a frequency trace
  as: frequency-trace
  keys: { column: 5, unit: ppm }
  text: |
    2025-01-10 08:00:00 PPS 1 1.5
    2025-01-10 08:10:00 PPS 1 -2.0
  by: [f5b37f8]
  timesS: [0, 600]
  values: [1.5, -2]
- name: a frequency trace
  as: frequency-trace
  text: |
    ============================================================
       Date (UTC) Time     IP Address   St   Freq ppm   Skew ppm     Offset L Co  Offset sd
    ============================================================
    2025-01-10 08:00:00 192.0.2.1        2     1.500      0.075 -8.621e-06 N  1  2.940e-06
    ============================================================
       Date (UTC) Time     IP Address   St   Freq ppm   Skew ppm     Offset L Co  Offset sd
    ============================================================
    2025-01-10 08:10:00 192.0.2.1        2     -2.000      0.075 -8.621e-06 N  1  2.940e-06
  by: [f5b37f8]
  timesS: [0, 600]
  values: [1.5, -2]
- name: a frequency trace
  as: frequency-trace
  keys: { column: 7, unit: ppb }
  text: |
    ptp4l[101.000]: master offset        -12 s2 freq  +1500 path delay       500
    ptp4l[701.000]: master offset        -12 s2 freq  -2000 path delay       500
  by: [f5b37f8]
  timesS: [0, 600]
  values: [1.5, -2]
- name: a frequency trace
  as: frequency-trace
  text: |
    ptp4l[99.000]: port 1: LISTENING to UNCALIBRATED on RS_SLAVE
    ptp4l[100.000]: master offset        -12 s0 freq  +0 path delay       500
    ptp4l[101.000]: master offset        -12 s2 freq  +1500 path delay       500
    ptp4l[701.000]: master offset        -12 s2 freq  -2000 path delay       500
  by: [f5b37f8]
  timesS: [0, 600]
  values: [1.5, -2]
- name: a frequency trace
  as: frequency-trace
  text: |
    Jan 10 08:00:00 a ptp4l[87]: [9101.000] master offset        -12 s2 freq  +1500 path delay       500
    Jan 10 08:10:00 a ptp4l[12]: [40.000] master offset        -12 s2 freq  -2000 path delay       500
  by: [f5b37f8]
  timesS: [0, 600]
  values: [1.5, -2]
- name: a frequency trace
  as: frequency-trace
  keys: { channel: ptp4l }
  text: |
    ptp4l[101.000]: master offset        -12 s2 freq  +1500 path delay       500
    ptp4l[701.000]: master offset        -12 s2 freq  -2000 path delay       500
    phc2sys[702.000]: CLOCK_REALTIME phc offset 5 s2 freq +7 delay 900
  by: [f5b37f8]
  timesS: [0, 600]
  values: [1.5, -2]
- name: a note says what was read and what was skipped
  as: temperature-trace
  text: |
    #,Date Time,Temp (C)
    1,01/20/25 01:00:00 PM,20.5
    2,01/20/25 01:30:00 PM,
    Stop
    3,01/20/25 02:00:00 PM,21.5
  by: [f5b37f8]
  timesS: [0, 3600]
  values: [20.5, 21.5]
- name: readings in Hz need a nominal frequency
  as: frequency-trace
  keys: { interval: 1s, nominalFrequency: 10000000Hz }
  text: |
    10000000.12
    10000000.13
  by: [f5b37f8]
  timesS: [0, 1]
  values: [0.012, 0.013]
- name: the one point of "t,T\n0,25\n" is a constant
  as: temperature-trace
  text: |
    t,T
    0,25
  by: [21994d4, f5b37f8]
  timesS: [0]
  values: [25]
- name: the one point of "0,25\n" is a constant
  as: temperature-trace
  text: |
    0,25
  by: [21994d4, f5b37f8]
  timesS: [0]
  values: [25]
- name: the one point of "60 25\n" is a constant
  as: temperature-trace
  text: |
    60 25
  by: [21994d4, f5b37f8]
  timesS: [0]
  values: [25]
- name: the one point of "x,y\n0,25\n" is a constant
  as: temperature-trace
  text: |
    x,y
    0,25
  by: [21994d4, f5b37f8]
  timesS: [0]
  values: [25]
- name: the steps of
  as: temperature-trace
  keys: { column: 2 }
  text: |
    t,T,state
    0,20,cold
    10,20,cold
    10,80,hot
    20,80,hot
    20,20,cold
    30,20,cold
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 10, 20, 20, 30]
  values: [20, 20, 80, 80, 20, 20]
- name: the steps of
  as: temperature-trace
  keys: { column: 3 }
  text: |
    0 40 20
    10 41 20
    10 42 80
    20 40.5 80
    20 41.5 20
    30 43 20
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 10, 20, 20, 30]
  values: [20, 20, 80, 80, 20, 20]
- name: '"Temp setpoint (C)" gives way to the measurement in "Chamber (C)"'
  as: temperature-trace
  text: |
    Time (s),Temp setpoint (C),Chamber (C)
    0,85,20
    60,85,21
  by: [f5b37f8]
  timesS: [0, 60]
  values: [20, 21]
- name: '"Dew point (°C)" gives way to the measurement in "Oven (C)"'
  as: temperature-trace
  text: |
    Time (s),Dew point (°C),Oven (C)
    0,85,20
    60,85,21
  by: [f5b37f8]
  timesS: [0, 60]
  values: [20, 21]
- name: '"Temp sensor ID" gives way to the measurement in "Oven (C)"'
  as: temperature-trace
  text: |
    Time (s),Temp sensor ID,Oven (C)
    0,85,20
    60,85,21
  by: [f5b37f8]
  timesS: [0, 60]
  values: [20, 21]
- name: '"Target temp" is not taken over "PV" without asking'
  as: temperature-trace
  keys: { column: PV }
  text: |
    Time (s),Target temp,PV
    0,85,20
    60,85,21
  by: [21994d4, f5b37f8]
  timesS: [0, 60]
  values: [20, 21]
- name: '"Temp setpoint (C)" is not taken over "Ambient (C)" without asking'
  as: temperature-trace
  keys: { column: Ambient (C) }
  text: |
    Time (s),Temp setpoint (C),Ambient (C)
    0,85,20
    60,85,21
  by: [21994d4, f5b37f8]
  timesS: [0, 60]
  values: [20, 21]
- name: '"Temp setpoint (C)" is taken over "Humidity (%)", which the note names'
  as: temperature-trace
  text: |
    Time (s),Temp setpoint (C),Humidity (%)
    0,20,40
    60,21,40
  by: [21994d4, f5b37f8]
  timesS: [0, 60]
  values: [20, 21]
- name: '"Temp setpoint (C)" is taken over "Step", which the note names'
  as: temperature-trace
  text: |
    Time (s),Temp setpoint (C),Step
    0,20,1
    60,21,1
  by: [21994d4, f5b37f8]
  timesS: [0, 60]
  values: [20, 21]
- name: '"Target board temp (C)" is taken over "Vcc", which the note names'
  as: temperature-trace
  text: |
    Time (s),Target board temp (C),Vcc
    0,20,3.3
    60,21,3.3
  by: [21994d4, f5b37f8]
  timesS: [0, 60]
  values: [20, 21]
- name: '"Substrate temp (C)" is taken over "Case (C)", which the note names'
  as: temperature-trace
  text: |
    Time (s),Substrate temp (C),Case (C)
    0,20,30
    60,21,30
  by: [21994d4, f5b37f8]
  timesS: [0, 60]
  values: [20, 21]
- name: '"Temp (C)" is taken over "Setpoint (C)", which the note names'
  as: temperature-trace
  text: |
    Time (s),Temp (C),Setpoint (C)
    0,20,85
    60,21,85
  by: [21994d4, f5b37f8]
  timesS: [0, 60]
  values: [20, 21]
- name: '"Temp (C)" is taken over "Case (C)", which the note names'
  as: temperature-trace
  text: |
    Time (s),Temp (C),Case (C)
    0,20,30
    60,21,30
  by: [21994d4, f5b37f8]
  timesS: [0, 60]
  values: [20, 21]
- name: '"Temp A (C)" is taken over "Temp B (C)", which the note names'
  as: temperature-trace
  text: |
    Time (s),Temp A (C),Temp B (C)
    0,20,
    60,21,
  by: [21994d4, f5b37f8]
  timesS: [0, 60]
  values: [20, 21]
- name: a frequency trace
  as: frequency-trace
  text: |
    time_s,offset_ns,freq_ppb,path_delay_ns
    0,3,1500,500.5
    1,4,-2000,500.5
  by: [f5b37f8]
  timesS: [0, 1]
  values: [1.5, -2]
- name: a frequency trace
  as: frequency-trace
  text: |
    time_s,Counter (Hz),Offset from nominal (ppb),Sensor
    0,3,1500,500.5
    1,4,-2000,500.5
  by: [21994d4, f5b37f8]
  timesS: [0, 1]
  values: [1.5, -2]
- name: a log in which summaries take over
  as: analyze
  text: |
    ptp4l[100.000]: master offset 10 s2 freq -1000 path delay 500
    ptp4l[101.000]: master offset 10 s2 freq -1000 path delay 500
    ptp4l[102.000]: master offset 10 s2 freq -1000 path delay 500
    ptp4l[103.000]: master offset 10 s2 freq -1000 path delay 500
    ptp4l[131.000]: rms 3 max 9 freq -5651 +/- 296
    ptp4l[163.000]: rms 3 max 9 freq -5651 +/- 296
    ptp4l[195.000]: rms 3 max 9 freq -5651 +/- 296
  by: [f5b37f8]
  series:
    - [ptp4l own offset, 4, 1, 10, 0, 10, 10]
    - [ptp4l largest own offset, 3, 32, 9, 0, 9, 9]
    - [ptp4l path delay, 4, 1, 500, 0, 500, 500]
  figures:
    - [ptp4l frequency adjustment, 7, -2.99328571]
- name: a device of a table that stops
  as: analyze
  text: |
    time_s,device,offset_ns
    0,A,10
    0,B,10
    1,A,10
    1,B,10
    2,A,10
    2,B,10
    3,A,10
    3,B,10
    4,A,10
    4,B,10
    5,A,10
    5,B,10
    6,A,10
    6,B,10
    7,A,10
    7,B,10
    8,A,10
    8,B,10
    9,A,10
    9,B,10
    10,A,10
    10,B,10
    11,A,10
    11,B,10
    12,A,10
    12,B,10
    13,A,10
    13,B,10
    14,A,10
    14,B,10
    15,A,10
    15,B,10
    16,A,10
    16,B,10
    17,A,10
    17,B,10
    18,A,10
    18,B,10
    19,A,10
    19,B,10
    20,A,10
    20,B,10
    21,A,10
    21,B,10
    22,A,10
    22,B,10
    23,A,10
    23,B,10
    24,A,10
    24,B,10
    25,A,10
    25,B,10
    26,A,10
    26,B,10
    27,A,10
    27,B,10
    28,A,10
    28,B,10
    29,A,10
    29,B,10
    30,A,10
    31,A,10
    32,A,10
    33,A,10
    34,A,10
    35,A,10
    36,A,10
    37,A,10
    38,A,10
    39,A,10
    40,A,10
    41,A,10
    42,A,10
    43,A,10
    44,A,10
    45,A,10
    46,A,10
    47,A,10
    48,A,10
    49,A,10
    50,A,10
    51,A,10
    52,A,10
    53,A,10
    54,A,10
    55,A,10
    56,A,10
    57,A,10
    58,A,10
    59,A,10
    60,A,10
    61,A,10
    62,A,10
    63,A,10
    64,A,10
    65,A,10
    66,A,10
    67,A,10
    68,A,10
    69,A,10
    70,A,10
    71,A,10
    72,A,10
    73,A,10
    74,A,10
    75,A,10
    76,A,10
    77,A,10
    78,A,10
    79,A,10
    80,A,10
    81,A,10
    82,A,10
    83,A,10
    84,A,10
    85,A,10
    86,A,10
    87,A,10
    88,A,10
    89,A,10
    90,A,10
    91,A,10
    92,A,10
    93,A,10
    94,A,10
    95,A,10
    96,A,10
    97,A,10
    98,A,10
    99,A,10
  by: [f5b37f8]
  series:
    - [A offset_ns, 100, 1, 10, 0, 10, 10]
    - [B offset_ns, 30, 1, 10, 0, 10, 10]
- name: a device of a table that stops
  as: analyze
  keys: { channel: B }
  text: |
    time_s,device,offset_ns
    0,A,10
    0,B,10
    1,A,10
    1,B,10
    2,A,10
    2,B,10
    3,A,10
    3,B,10
    4,A,10
    4,B,10
    5,A,10
    5,B,10
    6,A,10
    6,B,10
    7,A,10
    7,B,10
    8,A,10
    8,B,10
    9,A,10
    9,B,10
    10,A,10
    10,B,10
    11,A,10
    11,B,10
    12,A,10
    12,B,10
    13,A,10
    13,B,10
    14,A,10
    14,B,10
    15,A,10
    15,B,10
    16,A,10
    16,B,10
    17,A,10
    17,B,10
    18,A,10
    18,B,10
    19,A,10
    19,B,10
    20,A,10
    20,B,10
    21,A,10
    21,B,10
    22,A,10
    22,B,10
    23,A,10
    23,B,10
    24,A,10
    24,B,10
    25,A,10
    25,B,10
    26,A,10
    26,B,10
    27,A,10
    27,B,10
    28,A,10
    28,B,10
    29,A,10
    29,B,10
    30,A,10
    31,A,10
    32,A,10
    33,A,10
    34,A,10
    35,A,10
    36,A,10
    37,A,10
    38,A,10
    39,A,10
    40,A,10
    41,A,10
    42,A,10
    43,A,10
    44,A,10
    45,A,10
    46,A,10
    47,A,10
    48,A,10
    49,A,10
    50,A,10
    51,A,10
    52,A,10
    53,A,10
    54,A,10
    55,A,10
    56,A,10
    57,A,10
    58,A,10
    59,A,10
    60,A,10
    61,A,10
    62,A,10
    63,A,10
    64,A,10
    65,A,10
    66,A,10
    67,A,10
    68,A,10
    69,A,10
    70,A,10
    71,A,10
    72,A,10
    73,A,10
    74,A,10
    75,A,10
    76,A,10
    77,A,10
    78,A,10
    79,A,10
    80,A,10
    81,A,10
    82,A,10
    83,A,10
    84,A,10
    85,A,10
    86,A,10
    87,A,10
    88,A,10
    89,A,10
    90,A,10
    91,A,10
    92,A,10
    93,A,10
    94,A,10
    95,A,10
    96,A,10
    97,A,10
    98,A,10
    99,A,10
  by: [f5b37f8]
  series:
    - [B offset_ns, 30, 1, 10, 0, 10, 10]
- name: a device of a table that starts late
  as: analyze
  text: |
    time_s,device,offset_ns
    0,A,10
    1,A,10
    2,A,10
    3,A,10
    4,A,10
    5,A,10
    6,A,10
    7,A,10
    8,A,10
    9,A,10
    10,A,10
    11,A,10
    12,A,10
    13,A,10
    14,A,10
    15,A,10
    16,A,10
    17,A,10
    18,A,10
    19,A,10
    20,A,10
    21,A,10
    22,A,10
    23,A,10
    24,A,10
    25,A,10
    26,A,10
    27,A,10
    28,A,10
    29,A,10
    30,A,10
    30,B,10
    31,A,10
    31,B,10
    32,A,10
    32,B,10
    33,A,10
    33,B,10
    34,A,10
    34,B,10
    35,A,10
    35,B,10
    36,A,10
    36,B,10
    37,A,10
    37,B,10
    38,A,10
    38,B,10
    39,A,10
    39,B,10
    40,A,10
    40,B,10
    41,A,10
    41,B,10
    42,A,10
    42,B,10
    43,A,10
    43,B,10
    44,A,10
    44,B,10
    45,A,10
    45,B,10
    46,A,10
    46,B,10
    47,A,10
    47,B,10
    48,A,10
    48,B,10
    49,A,10
    49,B,10
    50,A,10
    50,B,10
    51,A,10
    51,B,10
    52,A,10
    52,B,10
    53,A,10
    53,B,10
    54,A,10
    54,B,10
    55,A,10
    55,B,10
    56,A,10
    56,B,10
    57,A,10
    57,B,10
    58,A,10
    58,B,10
    59,A,10
    59,B,10
    60,A,10
    60,B,10
    61,A,10
    61,B,10
    62,A,10
    62,B,10
    63,A,10
    63,B,10
    64,A,10
    64,B,10
    65,A,10
    65,B,10
    66,A,10
    66,B,10
    67,A,10
    67,B,10
    68,A,10
    68,B,10
    69,A,10
    69,B,10
    70,A,10
    70,B,10
    71,A,10
    71,B,10
    72,A,10
    72,B,10
    73,A,10
    73,B,10
    74,A,10
    74,B,10
    75,A,10
    75,B,10
    76,A,10
    76,B,10
    77,A,10
    77,B,10
    78,A,10
    78,B,10
    79,A,10
    79,B,10
    80,A,10
    80,B,10
    81,A,10
    81,B,10
    82,A,10
    82,B,10
    83,A,10
    83,B,10
    84,A,10
    84,B,10
    85,A,10
    85,B,10
    86,A,10
    86,B,10
    87,A,10
    87,B,10
    88,A,10
    88,B,10
    89,A,10
    89,B,10
    90,A,10
    90,B,10
    91,A,10
    91,B,10
    92,A,10
    92,B,10
    93,A,10
    93,B,10
    94,A,10
    94,B,10
    95,A,10
    95,B,10
    96,A,10
    96,B,10
    97,A,10
    97,B,10
    98,A,10
    98,B,10
    99,A,10
    99,B,10
  by: [f5b37f8]
  series:
    - [A offset_ns, 100, 1, 10, 0, 10, 10]
    - [B offset_ns, 70, 1, 10, 0, 10, 10]
- name: a device of a table that starts late
  as: analyze
  keys: { channel: B }
  text: |
    time_s,device,offset_ns
    0,A,10
    1,A,10
    2,A,10
    3,A,10
    4,A,10
    5,A,10
    6,A,10
    7,A,10
    8,A,10
    9,A,10
    10,A,10
    11,A,10
    12,A,10
    13,A,10
    14,A,10
    15,A,10
    16,A,10
    17,A,10
    18,A,10
    19,A,10
    20,A,10
    21,A,10
    22,A,10
    23,A,10
    24,A,10
    25,A,10
    26,A,10
    27,A,10
    28,A,10
    29,A,10
    30,A,10
    30,B,10
    31,A,10
    31,B,10
    32,A,10
    32,B,10
    33,A,10
    33,B,10
    34,A,10
    34,B,10
    35,A,10
    35,B,10
    36,A,10
    36,B,10
    37,A,10
    37,B,10
    38,A,10
    38,B,10
    39,A,10
    39,B,10
    40,A,10
    40,B,10
    41,A,10
    41,B,10
    42,A,10
    42,B,10
    43,A,10
    43,B,10
    44,A,10
    44,B,10
    45,A,10
    45,B,10
    46,A,10
    46,B,10
    47,A,10
    47,B,10
    48,A,10
    48,B,10
    49,A,10
    49,B,10
    50,A,10
    50,B,10
    51,A,10
    51,B,10
    52,A,10
    52,B,10
    53,A,10
    53,B,10
    54,A,10
    54,B,10
    55,A,10
    55,B,10
    56,A,10
    56,B,10
    57,A,10
    57,B,10
    58,A,10
    58,B,10
    59,A,10
    59,B,10
    60,A,10
    60,B,10
    61,A,10
    61,B,10
    62,A,10
    62,B,10
    63,A,10
    63,B,10
    64,A,10
    64,B,10
    65,A,10
    65,B,10
    66,A,10
    66,B,10
    67,A,10
    67,B,10
    68,A,10
    68,B,10
    69,A,10
    69,B,10
    70,A,10
    70,B,10
    71,A,10
    71,B,10
    72,A,10
    72,B,10
    73,A,10
    73,B,10
    74,A,10
    74,B,10
    75,A,10
    75,B,10
    76,A,10
    76,B,10
    77,A,10
    77,B,10
    78,A,10
    78,B,10
    79,A,10
    79,B,10
    80,A,10
    80,B,10
    81,A,10
    81,B,10
    82,A,10
    82,B,10
    83,A,10
    83,B,10
    84,A,10
    84,B,10
    85,A,10
    85,B,10
    86,A,10
    86,B,10
    87,A,10
    87,B,10
    88,A,10
    88,B,10
    89,A,10
    89,B,10
    90,A,10
    90,B,10
    91,A,10
    91,B,10
    92,A,10
    92,B,10
    93,A,10
    93,B,10
    94,A,10
    94,B,10
    95,A,10
    95,B,10
    96,A,10
    96,B,10
    97,A,10
    97,B,10
    98,A,10
    98,B,10
    99,A,10
    99,B,10
  by: [f5b37f8]
  series:
    - [B offset_ns, 70, 1, 10, 0, 10, 10]
- name: a device of a table that is read less often
  as: analyze
  text: |
    time_s,device,offset_ns
    0,A,10
    1,A,10
    2,A,10
    3,A,10
    4,A,10
    5,A,10
    6,A,10
    7,A,10
    8,A,10
    9,A,10
    10,A,10
    11,A,10
    12,A,10
    13,A,10
    14,A,10
    15,A,10
    15,B,10
    16,A,10
    17,A,10
    18,A,10
    19,A,10
    20,A,10
    21,A,10
    22,A,10
    23,A,10
    24,A,10
    25,A,10
    26,A,10
    27,A,10
    28,A,10
    29,A,10
    30,A,10
    31,A,10
    32,A,10
    33,A,10
    34,A,10
    35,A,10
    35,B,10
    36,A,10
    37,A,10
    38,A,10
    39,A,10
    40,A,10
    41,A,10
    42,A,10
    43,A,10
    44,A,10
    45,A,10
    46,A,10
    47,A,10
    48,A,10
    49,A,10
    50,A,10
    51,A,10
    52,A,10
    53,A,10
    54,A,10
    55,A,10
    55,B,10
    56,A,10
    57,A,10
    58,A,10
    59,A,10
    60,A,10
    61,A,10
    62,A,10
    63,A,10
    64,A,10
    65,A,10
    66,A,10
    67,A,10
    68,A,10
    69,A,10
    70,A,10
    71,A,10
    72,A,10
    73,A,10
    74,A,10
    75,A,10
    75,B,10
    76,A,10
    77,A,10
    78,A,10
    79,A,10
    80,A,10
    81,A,10
    82,A,10
    83,A,10
    84,A,10
    85,A,10
    86,A,10
    87,A,10
    88,A,10
    89,A,10
    90,A,10
    91,A,10
    92,A,10
    93,A,10
    94,A,10
    95,A,10
    95,B,10
    96,A,10
    97,A,10
    98,A,10
    99,A,10
  by: [f5b37f8]
  series:
    - [A offset_ns, 100, 1, 10, 0, 10, 10]
    - [B offset_ns, 5, 20, 10, 0, 10, 10]
- name: a device of a table that is read less often
  as: analyze
  keys: { channel: B }
  text: |
    time_s,device,offset_ns
    0,A,10
    1,A,10
    2,A,10
    3,A,10
    4,A,10
    5,A,10
    6,A,10
    7,A,10
    8,A,10
    9,A,10
    10,A,10
    11,A,10
    12,A,10
    13,A,10
    14,A,10
    15,A,10
    15,B,10
    16,A,10
    17,A,10
    18,A,10
    19,A,10
    20,A,10
    21,A,10
    22,A,10
    23,A,10
    24,A,10
    25,A,10
    26,A,10
    27,A,10
    28,A,10
    29,A,10
    30,A,10
    31,A,10
    32,A,10
    33,A,10
    34,A,10
    35,A,10
    35,B,10
    36,A,10
    37,A,10
    38,A,10
    39,A,10
    40,A,10
    41,A,10
    42,A,10
    43,A,10
    44,A,10
    45,A,10
    46,A,10
    47,A,10
    48,A,10
    49,A,10
    50,A,10
    51,A,10
    52,A,10
    53,A,10
    54,A,10
    55,A,10
    55,B,10
    56,A,10
    57,A,10
    58,A,10
    59,A,10
    60,A,10
    61,A,10
    62,A,10
    63,A,10
    64,A,10
    65,A,10
    66,A,10
    67,A,10
    68,A,10
    69,A,10
    70,A,10
    71,A,10
    72,A,10
    73,A,10
    74,A,10
    75,A,10
    75,B,10
    76,A,10
    77,A,10
    78,A,10
    79,A,10
    80,A,10
    81,A,10
    82,A,10
    83,A,10
    84,A,10
    85,A,10
    86,A,10
    87,A,10
    88,A,10
    89,A,10
    90,A,10
    91,A,10
    92,A,10
    93,A,10
    94,A,10
    95,A,10
    95,B,10
    96,A,10
    97,A,10
    98,A,10
    99,A,10
  by: [f5b37f8]
  series:
    - [B offset_ns, 5, 20, 10, 0, 10, 10]
- name: an event in the column of devices is no device
  as: analyze
  text: |
    time_s,device,offset_ns
    0,A,10
    1,A,10
    2,A,10
    3,A,10
    4,A,10
    5,A,10
    6,A,10
    7,A,10
    8,A,10
    9,A,10
    10,A,10
    11,A,10
    12,A,10
    13,A,10
    14,A,10
    15,A,10
    16,A,10
    17,A,10
    18,A,10
    19,A,10
    20,A,10
    21,A,10
    22,A,10
    23,A,10
    24,A,10
    25,A,10
    26,A,10
    27,A,10
    28,A,10
    29,A,10
    30,A,10
    31,A,10
    32,A,10
    33,A,10
    34,A,10
    35,A,10
    36,A,10
    37,A,10
    38,A,10
    39,A,10
    40,A,10
    41,A,10
    42,A,10
    43,A,10
    44,A,10
    45,A,10
    46,A,10
    47,A,10
    48,A,10
    49,A,10
    50,A,10
    50,door opened,
    51,A,10
    52,A,10
    53,A,10
    54,A,10
    55,A,10
    56,A,10
    57,A,10
    58,A,10
    59,A,10
    60,A,10
    61,A,10
    62,A,10
    63,A,10
    64,A,10
    65,A,10
    66,A,10
    67,A,10
    68,A,10
    69,A,10
    70,A,10
    71,A,10
    72,A,10
    73,A,10
    74,A,10
    75,A,10
    76,A,10
    77,A,10
    78,A,10
    79,A,10
    80,A,10
    81,A,10
    82,A,10
    83,A,10
    84,A,10
    85,A,10
    86,A,10
    87,A,10
    88,A,10
    89,A,10
    90,A,10
    91,A,10
    92,A,10
    93,A,10
    94,A,10
    95,A,10
    96,A,10
    97,A,10
    98,A,10
    99,A,10
  by: [f5b37f8]
  series:
    - [A offset_ns, 100, 1, 10, 0, 10, 10]
- name: a span that starts within an outage holds the rest of it
  as: analyze
  keys: { fromS: 40 }
  text: |
    time_s,phase_ns
    0,10
    1,10
    2,10
    3,10
    4,10
    5,10
    6,10
    7,10
    8,10
    9,10
    10,10
    11,10
    12,10
    13,10
    14,10
    15,10
    16,10
    17,10
    18,10
    19,10
    20,10
    21,
    22,
    23,
    24,
    25,
    26,
    27,
    28,
    29,
    30,
    31,
    32,
    33,
    34,
    35,
    36,
    37,
    38,
    39,
    40,
    41,
    42,
    43,
    44,
    45,
    46,
    47,
    48,
    49,
    50,
    51,
    52,
    53,
    54,
    55,
    56,
    57,
    58,
    59,
    60,
    61,
    62,
    63,
    64,
    65,
    66,
    67,
    68,
    69,
    70,
    71,
    72,
    73,
    74,
    75,
    76,
    77,
    78,
    79,
    80,10
    81,10
    82,10
    83,10
    84,10
    85,10
    86,10
    87,10
    88,10
    89,10
    90,10
    91,10
    92,10
    93,10
    94,10
    95,10
    96,10
    97,10
    98,10
    99,10
  by: [f5b37f8]
  series:
    - [phase_ns, 20, 1, 10, 0, 10, 10]
- name: a span that starts within an outage holds the rest of it
  as: analyze
  keys: { fromS: 20, toS: 70 }
  text: |
    time_s,phase_ns
    0,10
    1,10
    2,10
    3,10
    4,10
    5,10
    6,10
    7,10
    8,10
    9,10
    10,10
    11,10
    12,10
    13,10
    14,10
    15,10
    16,10
    17,10
    18,10
    19,10
    20,10
    21,
    22,
    23,
    24,
    25,
    26,
    27,
    28,
    29,
    30,
    31,
    32,
    33,
    34,
    35,
    36,
    37,
    38,
    39,
    40,
    41,
    42,
    43,
    44,
    45,
    46,
    47,
    48,
    49,
    50,
    51,
    52,
    53,
    54,
    55,
    56,
    57,
    58,
    59,
    60,
    61,
    62,
    63,
    64,
    65,
    66,
    67,
    68,
    69,
    70,
    71,
    72,
    73,
    74,
    75,
    76,
    77,
    78,
    79,
    80,10
    81,10
    82,10
    83,10
    84,10
    85,10
    86,10
    87,10
    88,10
    89,10
    90,10
    91,10
    92,10
    93,10
    94,10
    95,10
    96,10
    97,10
    98,10
    99,10
  by: [f5b37f8]
  series:
    - [phase_ns, 1, null, 10, null, 10, 10]
- name: a chosen column with no reading cannot be judged
  as: analyze
  keys: { column: 3 }
  text: |
    time_s,A TE (ns),B TE (ns)
    0,10,NaN
    1,10,NaN
    2,10,NaN
    3,10,NaN
    4,10,NaN
    5,10,NaN
    6,10,NaN
    7,10,NaN
    8,10,NaN
    9,10,NaN
    10,10,NaN
    11,10,NaN
    12,10,NaN
    13,10,NaN
    14,10,NaN
    15,10,NaN
    16,10,NaN
    17,10,NaN
    18,10,NaN
    19,10,NaN
  by: [f5b37f8]
  series:
    - [B TE (ns), 0, null, null, null, null, null]
- name: "what a bare column cannot say is assumed aloud, or refused where the assumption "
  as: analyze
  text: |
    1e-9
    2e-9
    4e-9
  by: [f5b37f8]
  series:
    - [phase, 3, 1, 2.33333333, 1.52752523, 1, 4]
- name: a counter's readings in Hz integrate to phase, and a missing one is a gap
  as: analyze
  keys: { nominalFrequencyHz: 10000000, intervalNs: 2000000000 }
  text: |
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    NaN
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
    10000000.1
  by: [f5b37f8]
  series:
    - [phase from frequency, 100, 2, 999.999996, 588.955588, 0, 1999.99999]
  figures:
    - [frequency, 99, 0.00999999996]
- name: a step and a gap are reported, and kept out of the statistics
  as: analyze
  text: |
    time_s,phase_ns
    0,-10
    1,-8
    2,3
    3,2
    4,-6
    5,8
    6,-7
    7,8
    8,-2
    9,-3
    10,-9
  by: [f5b37f8]
  series:
    - [phase_ns, 11, 1, -2.18181818, 6.56990383, -10, 8]
- name: a spike in the first sample is no upset, and stays in the statistics
  as: analyze
  text: |
    time_s,phase_ns
    0,4990
    1,-8
    2,3
    3,2
    4,-6
    5,8
    6,-7
    7,8
    8,-2
    9,-3
    10,-9
  by: [f5b37f8]
  series:
    - [phase_ns, 11, 1, 452.363636, 1504.97583, -9, 4990]
- name: a sawtooth is no upset, and stays in the statistics
  as: analyze
  text: |
    time_s,phase_ns
    0,0
    1,0.2
    2,0.4
    3,0.6000000000000001
    4,0.8
    5,1
    6,1.2000000000000002
    7,1.4000000000000001
    8,1.6
    9,1.8
    10,2
  by: [f5b37f8]
  series:
    - [phase_ns, 11, 1, 1, 0.663324958, 0, 2]
- name: a drift is no upset, and stays in the statistics
  as: analyze
  text: |
    time_s,phase_ns
    0,0
    1,3
    2,12
    3,27
    4,48
    5,75
    6,108
    7,147
    8,192
    9,243
    10,300
  by: [f5b37f8]
  series:
    - [phase_ns, 11, 1, 105, 103.306341, 0, 300]
- name: a slow sinusoid is no upset, and stays in the statistics
  as: analyze
  text: |
    time_s,phase_ns
    0,1000000
    1,999950.0004166652
    2,999800.0066665778
    3,999550.0337489876
    4,999200.1066609779
    5,998750.2603949662
    6,998200.5399352042
    7,997551.0002532796
    8,996801.7063026194
    9,995952.7330119943
    10,995004.1652780257
  by: [f5b37f8]
  series:
    - [phase_ns, 11, 1, 998250.959, 1720.45177, 995004.165, 1000000]
- name: an interval that the record is too short for is left out, with a note
  as: analyze
  text: |
    time_s,phase_ns
    0,-10
    1,-8
    2,3
    3,2
    4,-6
    5,8
    6,-7
    7,8
    8,-2
    9,-3
    10,-9
    11,6
    12,9
    13,-1
    14,2
    15,-8
    16,2
    17,-3
    18,-6
    19,7
    20,-4
    21,-6
    22,-1
    23,-1
    24,2
    25,-2
    26,-1
    27,-10
    28,-10
    29,1
    30,-1
    31,-3
    32,-1
    33,6
    34,7
    35,2
    36,-2
    37,-7
    38,4
    39,10
    40,-1
    41,1
    42,4
    43,-1
    44,-6
    45,6
    46,-10
    47,-5
    48,-3
    49,-9
    50,4
    51,-8
    52,3
    53,-5
    54,5
    55,2
    56,1
    57,-2
    58,-9
    59,6
    60,4
    61,-4
    62,-8
    63,1
    64,-9
    65,-9
    66,-6
    67,8
    68,-5
    69,0
    70,-1
    71,-5
    72,6
    73,0
    74,5
    75,-7
    76,8
    77,-9
    78,-1
    79,-8
    80,5
    81,9
    82,3
    83,-5
    84,0
    85,1
    86,0
    87,-1
    88,9
    89,-3
    90,-9
    91,-4
    92,6
    93,9
    94,-3
    95,3
    96,-9
    97,1
    98,-6
    99,-8
  by: [f5b37f8]
  series:
    - [phase_ns, 100, 1, -1.02, 5.63535019, -10, 10]
- name: ptp4l's log from a terminal is judged from its lock, and not as TE
  as: analyze
  text: |
    ptp4l[500.250]: port 1: LISTENING to UNCALIBRATED on RS_SLAVE
    ptp4l[501.250]: master offset 900000000 s0 freq  -10000 path delay       500
    ptp4l[502.250]: master offset 900000000 s1 freq  -10000 path delay       500
    ptp4l[503.250]: master offset -4000 s2 freq  -10000 path delay       500
    ptp4l[504.250]: master offset 1500 s2 freq  -10000 path delay       500
    ptp4l[505.250]: master offset 900 s2 freq  -10000 path delay       500
    ptp4l[506.250]: master offset 300 s2 freq  -10000 path delay       500
    ptp4l[507.250]: master offset -10 s2 freq  -10000 path delay       500
    ptp4l[508.250]: master offset -8 s2 freq  -10000 path delay       500
    ptp4l[509.250]: master offset 3 s2 freq  -10000 path delay       500
    ptp4l[510.250]: master offset 2 s2 freq  -10000 path delay       500
    ptp4l[511.250]: master offset -6 s2 freq  -10000 path delay       500
  by: [f5b37f8]
  series:
    - [ptp4l own offset, 9, 1, -146.555556, 1539.35483, -4000, 1500]
    - [ptp4l path delay, 9, 1, 500, 0, 500, 500]
  figures:
    - [ptp4l frequency adjustment, 9, -10]
- name: ptp4l's log from syslog is judged from its lock, and not as TE
  as: analyze
  text: |
    Jan  9 08:00:00 host ptp4l: [500.250] port 1: LISTENING to UNCALIBRATED on RS_SLAVE
    Jan  9 08:00:00 host ptp4l: [501.250] master offset 900000000 s0 freq  -10000 path delay       500
    Jan  9 08:00:00 host ptp4l: [502.250] master offset 900000000 s1 freq  -10000 path delay       500
    Jan  9 08:00:00 host ptp4l: [503.250] master offset -4000 s2 freq  -10000 path delay       500
    Jan  9 08:00:00 host ptp4l: [504.250] master offset 1500 s2 freq  -10000 path delay       500
    Jan  9 08:00:00 host ptp4l: [505.250] master offset 900 s2 freq  -10000 path delay       500
    Jan  9 08:00:00 host ptp4l: [506.250] master offset 300 s2 freq  -10000 path delay       500
    Jan  9 08:00:00 host ptp4l: [507.250] master offset -10 s2 freq  -10000 path delay       500
    Jan  9 08:00:00 host ptp4l: [508.250] master offset -8 s2 freq  -10000 path delay       500
    Jan  9 08:00:00 host ptp4l: [509.250] master offset 3 s2 freq  -10000 path delay       500
    Jan  9 08:00:00 host ptp4l: [510.250] master offset 2 s2 freq  -10000 path delay       500
    Jan  9 08:00:00 host ptp4l: [511.250] master offset -6 s2 freq  -10000 path delay       500
  by: [f5b37f8]
  series:
    - [ptp4l own offset, 9, 1, -146.555556, 1539.35483, -4000, 1500]
    - [ptp4l path delay, 9, 1, 500, 0, 500, 500]
  figures:
    - [ptp4l frequency adjustment, 9, -10]
- name: ptp4l's log from journalctl, twice over is judged from its lock, and not as TE
  as: analyze
  text: |
    Jan 09 08:00:00 host ptp4l[87]: ptp4l[500.250]: port 1: LISTENING to UNCALIBRATED on RS_SLAVE
    Jan 09 08:00:00 host ptp4l[87]: [500.250] port 1: LISTENING to UNCALIBRATED on RS_SLAVE
    Jan 09 08:00:00 host ptp4l[87]: ptp4l[501.250]: master offset 900000000 s0 freq  -10000 path delay       500
    Jan 09 08:00:00 host ptp4l[87]: [501.250] master offset 900000000 s0 freq  -10000 path delay       500
    Jan 09 08:00:00 host ptp4l[87]: ptp4l[502.250]: master offset 900000000 s1 freq  -10000 path delay       500
    Jan 09 08:00:00 host ptp4l[87]: [502.250] master offset 900000000 s1 freq  -10000 path delay       500
    Jan 09 08:00:00 host ptp4l[87]: ptp4l[503.250]: master offset -4000 s2 freq  -10000 path delay       500
    Jan 09 08:00:00 host ptp4l[87]: [503.250] master offset -4000 s2 freq  -10000 path delay       500
    Jan 09 08:00:00 host ptp4l[87]: ptp4l[504.250]: master offset 1500 s2 freq  -10000 path delay       500
    Jan 09 08:00:00 host ptp4l[87]: [504.250] master offset 1500 s2 freq  -10000 path delay       500
    Jan 09 08:00:00 host ptp4l[87]: ptp4l[505.250]: master offset 900 s2 freq  -10000 path delay       500
    Jan 09 08:00:00 host ptp4l[87]: [505.250] master offset 900 s2 freq  -10000 path delay       500
  by: [f5b37f8]
  series:
    - [ptp4l own offset, 3, 1, -533.333333, 3017.17307, -4000, 1500]
    - [ptp4l path delay, 3, 1, 500, 0, 500, 500]
  figures:
    - [ptp4l frequency adjustment, 3, -10]
- name: "ptp4l's log from journalctl -o short-monotonic is judged from its lock, and not "
  as: analyze
  text: |
    [  500.251234] host ptp4l[87]: [500.250] port 1: LISTENING to UNCALIBRATED on RS_SLAVE
    [  501.251234] host ptp4l[87]: [501.250] master offset 900000000 s0 freq  -10000 path delay       500
    [  502.251234] host ptp4l[87]: [502.250] master offset 900000000 s1 freq  -10000 path delay       500
    [  503.251234] host ptp4l[87]: [503.250] master offset -4000 s2 freq  -10000 path delay       500
    [  504.251234] host ptp4l[87]: [504.250] master offset 1500 s2 freq  -10000 path delay       500
    [  505.251234] host ptp4l[87]: [505.250] master offset 900 s2 freq  -10000 path delay       500
    [  506.251234] host ptp4l[87]: [506.250] master offset 300 s2 freq  -10000 path delay       500
    [  507.251234] host ptp4l[87]: [507.250] master offset -10 s2 freq  -10000 path delay       500
    [  508.251234] host ptp4l[87]: [508.250] master offset -8 s2 freq  -10000 path delay       500
    [  509.251234] host ptp4l[87]: [509.250] master offset 3 s2 freq  -10000 path delay       500
    [  510.251234] host ptp4l[87]: [510.250] master offset 2 s2 freq  -10000 path delay       500
    [  511.251234] host ptp4l[87]: [511.250] master offset -6 s2 freq  -10000 path delay       500
  by: [f5b37f8]
  series:
    - [ptp4l own offset, 9, 1, -146.555556, 1539.35483, -4000, 1500]
    - [ptp4l path delay, 9, 1, 500, 0, 500, 500]
  figures:
    - [ptp4l frequency adjustment, 9, -10]
- name: a loss of lock is kept out of the statistics, but not out of the verdict
  as: analyze
  text: |
    ptp4l[0.000]: port 1: LISTENING to UNCALIBRATED on RS_SLAVE
    ptp4l[1.000]: master offset 900000000 s0 freq  -10000 path delay       500
    ptp4l[2.000]: master offset 900000000 s1 freq  -10000 path delay       500
    ptp4l[3.000]: master offset -4000 s2 freq  -10000 path delay       500
    ptp4l[4.000]: master offset 1500 s2 freq  -10000 path delay       500
    ptp4l[5.000]: master offset 900 s2 freq  -10000 path delay       500
    ptp4l[6.000]: master offset 300 s2 freq  -10000 path delay       500
    ptp4l[7.000]: master offset -10 s2 freq  -10000 path delay       500
    ptp4l[8.000]: master offset -8 s2 freq  -10000 path delay       500
    ptp4l[9.000]: master offset 3 s2 freq  -10000 path delay       500
    ptp4l[10.000]: master offset 2 s2 freq  -10000 path delay       500
    ptp4l[11.000]: master offset -6 s2 freq  -10000 path delay       500
  by: [f5b37f8]
  series:
    - [ptp4l own offset, 9, 1, -146.555556, 1539.35483, -4000, 1500]
    - [ptp4l path delay, 9, 1, 500, 0, 500, 500]
  figures:
    - [ptp4l frequency adjustment, 9, -10]
- name: a log of ptp4l and phc2sys together gives its offsets in ns
  as: analyze
  text: |
    ptp4l[0.1]: master offset 7 s2 freq  -10000 path delay       500
    phc2sys[0.0]: CLOCK_REALTIME phc offset 10 s2 freq +5 delay 900
    ptp4l[1.1]: master offset 7 s2 freq  -10000 path delay       500
    phc2sys[1.0]: CLOCK_REALTIME phc offset 20 s2 freq +5 delay 900
    ptp4l[2.1]: master offset 7 s2 freq  -10000 path delay       500
    phc2sys[2.0]: CLOCK_REALTIME phc offset 60 s2 freq +5 delay 900
  by: [f5b37f8]
  series:
    - [ptp4l own offset, 3, 1, 7, 0, 7, 7]
    - [ptp4l path delay, 3, 1, 500, 0, 500, 500]
    - [phc2sys CLOCK_REALTIME own offset, 3, 1, 30, 26.4575131, 10, 60]
    - [phc2sys CLOCK_REALTIME path delay, 3, 1, 900, 0, 900, 900]
  figures:
    - [ptp4l frequency adjustment, 3, -10]
    - [phc2sys CLOCK_REALTIME frequency adjustment, 3, 0.005]
- name: a log of summaries gives its offsets in ns
  as: analyze
  text: |
    ptp4l[0.1]: rms 3 max 10 freq -5651 +/- 296 delay 234 +/- 0
    ptp4l[1.1]: rms 3 max 20 freq -5651 +/- 296 delay 234 +/- 0
    ptp4l[2.1]: rms 3 max 60 freq -5651 +/- 296 delay 234 +/- 0
  by: [f5b37f8]
  series:
    - [ptp4l largest own offset, 3, 1, 30, 26.4575131, 10, 60]
    - [ptp4l path delay, 3, 1, 234, 0, 234, 234]
  figures:
    - [ptp4l frequency adjustment, 3, -5.651]
- name: a log of chrony tracking gives its offsets in ns
  as: analyze
  text: |
    2025-01-10 08:00:00 192.0.2.1 2 -3.541 0.075 1.000e-08 N 2 2.940e-06
    2025-01-10 08:00:01 192.0.2.1 2 -3.541 0.075 2.000e-08 N 2 2.940e-06
    2025-01-10 08:00:02 192.0.2.1 2 -3.541 0.075 6.000e-08 N 2 2.940e-06
  by: [f5b37f8]
  series:
    - [own offset, 3, 1, 30, 26.4575131, 10, 60]
  figures:
    - [frequency adjustment, 3, -3.541]
- name: a log of chrony measurements gives its offsets in ns
  as: analyze
  text: |
    2025-01-10 08:00:00 192.0.2.1 N 2 111 111 1111 10 10 1.0 1.000e-08 2.296e-01 1.5e-06
    2025-01-10 08:00:01 192.0.2.1 N 2 111 111 1111 10 10 1.0 2.000e-08 2.296e-01 1.5e-06
    2025-01-10 08:00:02 192.0.2.1 N 2 111 111 1111 10 10 1.0 6.000e-08 2.296e-01 1.5e-06
  by: [f5b37f8]
  series:
    - [192.0.2.1 own offset, 3, 1, 30, 26.4575131, 10, 60]
    - [192.0.2.1 path delay, 3, 1, 229600000, 0, 229600000, 229600000]
- name: a log of loopstats gives its offsets in ns
  as: analyze
  text: |
    60000 0.000 0.000000010 -30.0 0.000003 0.002 3
    60000 1.000 0.000000020 -30.0 0.000003 0.002 3
    60000 2.000 0.000000060 -30.0 0.000003 0.002 3
  by: [f5b37f8]
  series:
    - [own offset, 3, 1, 30, 26.4575131, 10, 60]
  figures:
    - [frequency adjustment, 3, -30]
- name: a log of ptpd gives its offsets in ns
  as: analyze
  text: |
    2025-01-10 08:00:00.299886, slv, 3ce4b0fffec7abc2(unknown)/1, 0.000031000, 0.000000010, 0.0, 0.0, -161.5, S, 7
    2025-01-10 08:00:01.299886, slv, 3ce4b0fffec7abc2(unknown)/1, 0.000031000, 0.000000020, 0.0, 0.0, -161.5, S, 7
    2025-01-10 08:00:02.299886, slv, 3ce4b0fffec7abc2(unknown)/1, 0.000031000, 0.000000060, 0.0, 0.0, -161.5, S, 7
  by: [f5b37f8]
  series:
    - [own offset, 3, 1, 30, 26.4575131, 10, 60]
    - [path delay, 3, 1, 31000, 0, 31000, 31000]
  figures:
    - [frequency adjustment, 3, -0.1615]
- name: a limit on a record with a gap of ten intervals
  as: analyze
  text: |
    time_s,phase_ns
    0,10
    1,10
    2,10
    3,10
    4,10
    5,10
    6,10
    7,10
    8,10
    9,10
    10,10
    11,10
    12,10
    13,10
    14,10
    15,10
    16,10
    17,10
    18,10
    19,10
    20,10
    21,
    22,
    23,
    24,
    25,
    26,
    27,
    28,
    29,
    30,10
    31,10
    32,10
    33,10
    34,10
    35,10
    36,10
    37,10
    38,10
    39,10
    40,10
    41,10
    42,10
    43,10
    44,10
    45,10
    46,10
    47,10
    48,10
    49,10
    50,10
    51,10
    52,10
    53,10
    54,10
    55,10
    56,10
    57,10
    58,10
    59,10
    60,10
    61,10
    62,10
    63,10
    64,10
    65,10
    66,10
    67,10
    68,10
    69,10
    70,10
    71,10
    72,10
    73,10
    74,10
    75,10
    76,10
    77,10
    78,10
    79,10
    80,10
    81,10
    82,10
    83,10
    84,10
    85,10
    86,10
    87,10
    88,10
    89,10
    90,10
    91,10
    92,10
    93,10
    94,10
    95,10
    96,10
    97,10
    98,10
    99,10
  by: [f5b37f8]
  series:
    - [phase_ns, 91, 1, 10, 0, 10, 10]
- name: a limit on a record with a longer gap
  as: analyze
  text: |
    time_s,phase_ns
    0,10
    1,10
    2,10
    3,10
    4,10
    5,10
    6,10
    7,10
    8,10
    9,10
    10,10
    11,10
    12,10
    13,10
    14,10
    15,10
    16,10
    17,10
    18,10
    19,10
    20,10
    21,
    22,
    23,
    24,
    25,
    26,
    27,
    28,
    29,
    30,
    31,
    32,
    33,
    34,
    35,
    36,
    37,
    38,
    39,
    40,
    41,
    42,
    43,
    44,
    45,
    46,
    47,
    48,
    49,
    50,
    51,
    52,
    53,
    54,
    55,
    56,
    57,
    58,
    59,
    60,
    61,
    62,
    63,
    64,
    65,
    66,
    67,
    68,
    69,
    70,
    71,
    72,
    73,
    74,
    75,
    76,
    77,
    78,
    79,
    80,10
    81,10
    82,10
    83,10
    84,10
    85,10
    86,10
    87,10
    88,10
    89,10
    90,10
    91,10
    92,10
    93,10
    94,10
    95,10
    96,10
    97,10
    98,10
    99,10
  by: [f5b37f8]
  series:
    - [phase_ns, 41, 1, 10, 0, 10, 10]
- name: a limit on a record with a gap outside the span
  as: analyze
  keys: { fromS: 80 }
  text: |
    time_s,phase_ns
    0,10
    1,10
    2,10
    3,10
    4,10
    5,10
    6,10
    7,10
    8,10
    9,10
    10,10
    11,10
    12,10
    13,10
    14,10
    15,10
    16,10
    17,10
    18,10
    19,10
    20,10
    21,
    22,
    23,
    24,
    25,
    26,
    27,
    28,
    29,
    30,
    31,
    32,
    33,
    34,
    35,
    36,
    37,
    38,
    39,
    40,
    41,
    42,
    43,
    44,
    45,
    46,
    47,
    48,
    49,
    50,
    51,
    52,
    53,
    54,
    55,
    56,
    57,
    58,
    59,
    60,
    61,
    62,
    63,
    64,
    65,
    66,
    67,
    68,
    69,
    70,
    71,
    72,
    73,
    74,
    75,
    76,
    77,
    78,
    79,
    80,10
    81,10
    82,10
    83,10
    84,10
    85,10
    86,10
    87,10
    88,10
    89,10
    90,10
    91,10
    92,10
    93,10
    94,10
    95,10
    96,10
    97,10
    98,10
    99,10
  by: [f5b37f8]
  series:
    - [phase_ns, 20, 1, 10, 0, 10, 10]
- name: a limit on a record with no readings to the end
  as: analyze
  text: |
    time_s,phase_ns
    0,10
    1,10
    2,10
    3,10
    4,10
    5,10
    6,10
    7,10
    8,10
    9,10
    10,10
    11,10
    12,10
    13,10
    14,10
    15,10
    16,10
    17,10
    18,10
    19,10
    20,10
    21,
    22,
    23,
    24,
    25,
    26,
    27,
    28,
    29,
    30,
    31,
    32,
    33,
    34,
    35,
    36,
    37,
    38,
    39,
    40,
    41,
    42,
    43,
    44,
    45,
    46,
    47,
    48,
    49,
    50,
    51,
    52,
    53,
    54,
    55,
    56,
    57,
    58,
    59,
    60,
    61,
    62,
    63,
    64,
    65,
    66,
    67,
    68,
    69,
    70,
    71,
    72,
    73,
    74,
    75,
    76,
    77,
    78,
    79,
    80,
    81,
    82,
    83,
    84,
    85,
    86,
    87,
    88,
    89,
    90,
    91,
    92,
    93,
    94,
    95,
    96,
    97,
    98,
    99,
  by: [f5b37f8]
  series:
    - [phase_ns, 21, 1, 10, 0, 10, 10]
- name: a limit on a record with a gap and an excess
  as: analyze
  text: |
    time_s,phase_ns
    0,200
    1,200
    2,200
    3,200
    4,200
    5,200
    6,200
    7,200
    8,200
    9,200
    10,200
    11,200
    12,200
    13,200
    14,200
    15,200
    16,200
    17,200
    18,200
    19,200
    20,200
    21,
    22,
    23,
    24,
    25,
    26,
    27,
    28,
    29,
    30,
    31,
    32,
    33,
    34,
    35,
    36,
    37,
    38,
    39,
    40,
    41,
    42,
    43,
    44,
    45,
    46,
    47,
    48,
    49,
    50,
    51,
    52,
    53,
    54,
    55,
    56,
    57,
    58,
    59,
    60,
    61,
    62,
    63,
    64,
    65,
    66,
    67,
    68,
    69,
    70,
    71,
    72,
    73,
    74,
    75,
    76,
    77,
    78,
    79,
    80,200
    81,200
    82,200
    83,200
    84,200
    85,200
    86,200
    87,200
    88,200
    89,200
    90,200
    91,200
    92,200
    93,200
    94,200
    95,200
    96,200
    97,200
    98,200
    99,200
  by: [f5b37f8]
  series:
    - [phase_ns, 41, 1, 200, 0, 200, 200]
- name: a slower rate of samples is no outage
  as: analyze
  text: |
    time_s,phase_ns
    0,10
    1,10
    2,10
    3,10
    4,10
    5,10
    6,10
    7,10
    8,10
    9,10
    10,10
    11,10
    12,10
    13,10
    14,10
    15,10
    16,10
    17,10
    18,10
    19,10
    20,10
    21,10
    22,10
    23,10
    24,10
    25,10
    26,10
    27,10
    28,10
    29,10
    30,10
    46,10
    62,10
    78,10
    94,10
    110,10
    126,10
    142,10
    158,10
    174,10
  by: [f5b37f8]
  series:
    - [phase_ns, 40, 1, 10, 0, 10, 10]
- name: a gate time in the heading is understood
  as: analyze
  text: |
    t,phase ns (1 s)
    0,10
    2,20
  by: [f5b37f8]
  series:
    - [phase ns (1 s), 2, 2, 15, 7.07106781, 10, 20]
- name: an interval in a title is understood
  as: analyze
  text: |
    # Sample interval: 100 ms
    10e-9
    20e-9
  by: [f5b37f8]
  series:
    - [phase, 2, 0.1, 15, 7.07106781, 10, 20]
- name: interfaces in turn is understood
  as: analyze
  text: |
    t,interface,te_ns
    0,eth0,10
    1,eth1,500
    2,eth0,20
    3,eth1,500
  by: [f5b37f8]
  series:
    - [eth0 te_ns, 2, 2, 15, 7.07106781, 10, 20]
    - [eth1 te_ns, 2, 2, 500, 0, 500, 500]
- name: 1.5 under "offset_us_1s_avg" is 1500 ns
  as: analyze
  text: |
    time_s,offset_us_1s_avg
    0,1.5
    1,1.5
    2,1.5
    3,1.5
    4,1.5
  by: [f5b37f8]
  series:
    - [offset_us_1s_avg, 5, 1, 1500, 0, 1500, 1500]
- name: 1.5 under "offset_us_10_s_avg" is 1500 ns
  as: analyze
  text: |
    time_s,offset_us_10_s_avg
    0,1.5
    1,1.5
    2,1.5
    3,1.5
    4,1.5
  by: [f5b37f8]
  series:
    - [offset_us_10_s_avg, 5, 1, 1500, 0, 1500, 1500]
- name: 1.5 under "offset_100ms_avg_us" is 1500 ns
  as: analyze
  text: |
    time_s,offset_100ms_avg_us
    0,1.5
    1,1.5
    2,1.5
    3,1.5
    4,1.5
  by: [f5b37f8]
  series:
    - [offset_100ms_avg_us, 5, 1, 1500, 0, 1500, 1500]
- name: 1.5 under "offset_us (1s avg)" is 1500 ns
  as: analyze
  text: |
    time_s,offset_us (1s avg)
    0,1.5
    1,1.5
    2,1.5
    3,1.5
    4,1.5
  by: [f5b37f8]
  series:
    - [offset_us (1s avg), 5, 1, 1500, 0, 1500, 1500]
- name: 1.5 under "offset_us_avg1s" is 1500 ns
  as: analyze
  text: |
    time_s,offset_us_avg1s
    0,1.5
    1,1.5
    2,1.5
    3,1.5
    4,1.5
  by: [f5b37f8]
  series:
    - [offset_us_avg1s, 5, 1, 1500, 0, 1500, 1500]
- name: 1.5 under "offset_us_S1" is 1500 ns
  as: analyze
  text: |
    time_s,offset_us_S1
    0,1.5
    1,1.5
    2,1.5
    3,1.5
    4,1.5
  by: [f5b37f8]
  series:
    - [offset_us_S1, 5, 1, 1500, 0, 1500, 1500]
- name: 1.5 under "ms_offset_us" is 1500 ns
  as: analyze
  text: |
    time_s,ms_offset_us
    0,1.5
    1,1.5
    2,1.5
    3,1.5
    4,1.5
  by: [f5b37f8]
  series:
    - [ms_offset_us, 5, 1, 1500, 0, 1500, 1500]
- name: 1.5 under "M-S offset us" is 1500 ns
  as: analyze
  text: |
    time_s,M-S offset us
    0,1.5
    1,1.5
    2,1.5
    3,1.5
    4,1.5
  by: [f5b37f8]
  series:
    - [M-S offset us, 5, 1, 1500, 0, 1500, 1500]
- name: 1.5 under "TE us at DUT's port" is 1500 ns
  as: analyze
  text: |
    time_s,TE us at DUT's port
    0,1.5
    1,1.5
    2,1.5
    3,1.5
    4,1.5
  by: [f5b37f8]
  series:
    - [TE us at DUT's port, 5, 1, 1500, 0, 1500, 1500]
- name: 1.5 under "offset_2_ns" is 1.5 ns
  as: analyze
  text: |
    time_s,offset_2_ns
    0,1.5
    1,1.5
    2,1.5
    3,1.5
    4,1.5
  by: [f5b37f8]
  series:
    - [offset_2_ns, 5, 1, 1.5, 0, 1.5, 1.5]
- name: 1.5 under "TE/ns" is 1.5 ns
  as: analyze
  text: |
    time_s,TE/ns
    0,1.5
    1,1.5
    2,1.5
    3,1.5
    4,1.5
  by: [f5b37f8]
  series:
    - [TE/ns, 5, 1, 1.5, 0, 1.5, 1.5]
- name: the unit of the times is found by the same rule
  as: analyze
  text: |
    seconds_of_day,TE (ns)
    0,1
    1,1
    2,1
    3,1
    4,1
  by: [f5b37f8]
  series:
    - [TE (ns), 5, 1, 1, 0, 1, 1]
- name: the unit of the times is found by the same rule
  as: analyze
  text: |
    time_1ms,TE (ns)
    0,1
    1,1
    2,1
    3,1
    4,1
  by: [f5b37f8]
  series:
    - [TE (ns), 5, 0.001, 1, 0, 1, 1]
- name: millihertz are not megahertz
  as: analyze
  keys: { nominalFrequencyHz: 10000000 }
  text: |
    time_s,Frequency offset (mHz)
    0,10
    1,10
    2,10
    3,10
    4,10
  by: [f5b37f8]
  series:
    - [phase from Frequency offset (mHz), 6, 1, 2.5, 1.87082869, 0, 5]
  figures:
    - [Frequency offset (mHz), 5, 0.001]
- name: millihertz are not megahertz
  as: analyze
  keys: { nominalFrequencyHz: 10000000 }
  text: |
    time_s,Frequency offset
    0,10 mHz
    1,10 mHz
    2,10 mHz
    3,10 mHz
    4,10 mHz
  by: [f5b37f8]
  series:
    - [phase from Frequency offset, 6, 1, 2.5, 1.87082869, 0, 5]
  figures:
    - [Frequency offset, 5, 0.001]
- name: millihertz are not megahertz
  as: analyze
  keys: { nominalFrequencyHz: 10000000 }
  text: |
    time_s,freq_mhz
    0,10.00001
    1,10.00001
    2,10.00001
    3,10.00001
    4,10.00001
  by: [f5b37f8]
  series:
    - [phase from freq_mhz, 6, 1, 2500, 1870.82869, 0, 5000]
  figures:
    - [freq_mhz, 5, 1]
- name: a column that is empty for 1,500 rows is judged
  as: analyze
  text: |
    time_s,A TE (ns),B TE (ns)
    0,3,
    1,3,
    2,3,
    3,3,
    4,3,
    5,3,
    6,3,
    7,3,
    8,3,
    9,3,
    10,3,
  by: [f5b37f8]
  series:
    - [A TE (ns), 11, 1, 3, 0, 3, 3]
    - [B TE (ns), 0, null, null, null, null, null]
- name: a column that is NaN for 1,500 rows is judged
  as: analyze
  text: |
    time_s,A TE (ns),B TE (ns)
    0,3,NaN
    1,3,NaN
    2,3,NaN
    3,3,NaN
    4,3,NaN
    5,3,NaN
    6,3,NaN
    7,3,NaN
    8,3,NaN
    9,3,NaN
    10,3,NaN
  by: [f5b37f8]
  series:
    - [A TE (ns), 11, 1, 3, 0, 3, 3]
    - [B TE (ns), 0, null, null, null, null, null]
- name: a column that is missing for 1,500 rows is judged
  as: analyze
  text: |
    time_s,A TE (ns),B TE (ns)
    0,3
    1,3
    2,3
    3,3
    4,3
    5,3
    6,3
    7,3
    8,3
    9,3
    10,3
  by: [f5b37f8]
  series:
    - [A TE (ns), 11, 1, 3, 0, 3, 3]
    - [B TE (ns), 0, null, null, null, null, null]
- name: a column that is a word for 1,500 rows is judged
  as: analyze
  text: |
    time_s,A TE (ns),B TE (ns)
    0,3,warming up
    1,3,warming up
    2,3,warming up
    3,3,warming up
    4,3,warming up
    5,3,warming up
    6,3,warming up
    7,3,warming up
    8,3,warming up
    9,3,warming up
    10,3,warming up
  by: [f5b37f8]
  series:
    - [A TE (ns), 11, 1, 3, 0, 3, 3]
    - [B TE (ns), 0, null, null, null, null, null]
- name: a late column is found with no telling heading, and between the rows of another
  as: analyze
  text: |
    time_s,A TE (ns),B TE (ns)
    0,,5000
    1,3,
    2,3,
    3,,5000
    4,3,
    5,3,
    6,,5000
    7,3,
    8,3,
    9,,5000
    10,3,
    11,3,
    12,,5000
    13,3,
    14,3,
    15,,5000
    16,3,
    17,3,
    18,,5000
    19,3,
    20,3,
    21,,5000
    22,3,
    23,3,
    24,,5000
    25,3,
    26,3,
    27,,5000
    28,3,
    29,3,
  by: [f5b37f8]
  series:
    - [A TE (ns), 20, 1, 3, 0, 3, 3]
    - [B TE (ns), 10, 3, 5000, 0, 5000, 5000]
- name: '"B TE (ns)", with'
  as: analyze
  text: |
    time_s,A TE (ns),B TE (ns)
    0,3,NaN
    1,3,NaN
    2,3,NaN
    3,3,NaN
    4,3,NaN
    5,3,NaN
    6,3,NaN
    7,3,NaN
    8,3,NaN
  by: [f5b37f8]
  series:
    - [A TE (ns), 9, 1, 3, 0, 3, 3]
    - [B TE (ns), 0, null, null, null, null, null]
- name: '"B TE", with'
  as: analyze
  text: |
    time_s,A TE (ns),B TE
    0,3,
    1,3,
    2,3,
    3,3,
    4,3,
    5,3,
    6,3,
    7,3,
    8,3,
  by: [f5b37f8]
  series:
    - [A TE (ns), 9, 1, 3, 0, 3, 3]
    - [B TE, 0, null, null, null, null, null]
- name: '"DUT (ns)", with'
  as: analyze
  text: |
    time_s,A TE (ns),DUT (ns)
    0,3,LOS
    1,3,LOS
    2,3,LOS
    3,3,LOS
    4,3,LOS
    5,3,LOS
    6,3,LOS
    7,3,LOS
    8,3,LOS
  by: [f5b37f8]
  series:
    - [A TE (ns), 9, 1, 3, 0, 3, 3]
    - [DUT (ns), 0, null, null, null, null, null]
- name: '"Delay_Req TE (ns)" is judged beside another column'
  as: analyze
  text: |
    Time (s),Sync TE (ns),Delay_Req TE (ns)
    0,3,5000
    1,3,5000
    2,3,5000
    3,3,5000
    4,3,5000
    5,3,5000
    6,3,5000
    7,3,5000
    8,3,5000
  by: [f5b37f8]
  series:
    - [Sync TE (ns), 9, 1, 3, 0, 3, 3]
    - [Delay_Req TE (ns), 9, 1, 5000, 0, 5000, 5000]
- name: '"delayReqTE_ns" is judged beside another column'
  as: analyze
  text: |
    Time (s),Sync TE (ns),delayReqTE_ns
    0,3,5000
    1,3,5000
    2,3,5000
    3,3,5000
    4,3,5000
    5,3,5000
    6,3,5000
    7,3,5000
    8,3,5000
  by: [f5b37f8]
  series:
    - [Sync TE (ns), 9, 1, 3, 0, 3, 3]
    - [delayReqTE_ns, 9, 1, 5000, 0, 5000, 5000]
- name: '"Offset less cable delay (ns)" is judged beside another column'
  as: analyze
  text: |
    Time (s),Sync TE (ns),Offset less cable delay (ns)
    0,3,5000
    1,3,5000
    2,3,5000
    3,3,5000
    4,3,5000
    5,3,5000
    6,3,5000
    7,3,5000
    8,3,5000
  by: [f5b37f8]
  series:
    - [Sync TE (ns), 9, 1, 3, 0, 3, 3]
    - [Offset less cable delay (ns), 9, 1, 5000, 0, 5000, 5000]
- name: '"DUT 1PPS (ns)" is judged beside another column'
  as: analyze
  text: |
    Time (s),Sync TE (ns),DUT 1PPS (ns)
    0,3,5000
    1,3,5000
    2,3,5000
    3,3,5000
    4,3,5000
    5,3,5000
    6,3,5000
    7,3,5000
    8,3,5000
  by: [f5b37f8]
  series:
    - [Sync TE (ns), 9, 1, 3, 0, 3, 3]
    - [DUT 1PPS (ns), 9, 1, 5000, 0, 5000, 5000]
- name: '"Max (ns)" is judged beside another column'
  as: analyze
  text: |
    Time (s),Sync TE (ns),Max (ns)
    0,3,5000
    1,3,5000
    2,3,5000
    3,3,5000
    4,3,5000
    5,3,5000
    6,3,5000
    7,3,5000
    8,3,5000
  by: [f5b37f8]
  series:
    - [Sync TE (ns), 9, 1, 3, 0, 3, 3]
    - [Max (ns), 9, 1, 5000, 0, 5000, 5000]
- name: '"Min (ns)" is judged beside another column'
  as: analyze
  text: |
    Time (s),Sync TE (ns),Min (ns)
    0,3,5000
    1,3,5000
    2,3,5000
    3,3,5000
    4,3,5000
    5,3,5000
    6,3,5000
    7,3,5000
    8,3,5000
  by: [f5b37f8]
  series:
    - [Sync TE (ns), 9, 1, 3, 0, 3, 3]
    - [Min (ns), 9, 1, 5000, 0, 5000, 5000]
- name: '"min_ns" is judged beside another column'
  as: analyze
  text: |
    Time (s),Sync TE (ns),min_ns
    0,3,5000
    1,3,5000
    2,3,5000
    3,3,5000
    4,3,5000
    5,3,5000
    6,3,5000
    7,3,5000
    8,3,5000
  by: [f5b37f8]
  series:
    - [Sync TE (ns), 9, 1, 3, 0, 3, 3]
    - [min_ns, 9, 1, 5000, 0, 5000, 5000]
- name: '"S1 (ns)" is judged beside another column'
  as: analyze
  text: |
    Time (s),Sync TE (ns),S1 (ns)
    0,3,5000
    1,3,5000
    2,3,5000
    3,3,5000
    4,3,5000
    5,3,5000
    6,3,5000
    7,3,5000
    8,3,5000
  by: [f5b37f8]
  series:
    - [Sync TE (ns), 9, 1, 3, 0, 3, 3]
    - [S1 (ns), 9, 1, 5000, 0, 5000, 5000]
- name: '"TE ns at 10 MHz" is judged beside another column'
  as: analyze
  text: |
    Time (s),Sync TE (ns),TE ns at 10 MHz
    0,3,5000
    1,3,5000
    2,3,5000
    3,3,5000
    4,3,5000
    5,3,5000
    6,3,5000
    7,3,5000
    8,3,5000
  by: [f5b37f8]
  series:
    - [Sync TE (ns), 9, 1, 3, 0, 3, 3]
    - [TE ns at 10 MHz, 9, 1, 5000, 0, 5000, 5000]
- name: '"Temp (C)" is not judged beside a TE, and a note says so'
  as: analyze
  text: |
    Time (s),TE (ns),Temp (C)
    0,3,25.5
    1,3,25.5
    2,3,25.5
    3,3,25.5
    4,3,25.5
    5,3,25.5
    6,3,25.5
    7,3,25.5
    8,3,25.5
  by: [f5b37f8]
  series:
    - [TE (ns), 9, 1, 3, 0, 3, 3]
- name: '"RTT (us)" is not judged beside a TE, and a note says so'
  as: analyze
  text: |
    Time (s),TE (ns),RTT (us)
    0,3,80
    1,3,80
    2,3,80
    3,3,80
    4,3,80
    5,3,80
    6,3,80
    7,3,80
    8,3,80
  by: [f5b37f8]
  series:
    - [TE (ns), 9, 1, 3, 0, 3, 3]
- name: '"TE limit (ns)" is not judged beside a TE, and a note says so'
  as: analyze
  text: |
    Time (s),TE (ns),TE limit (ns)
    0,3,1100
    1,3,1100
    2,3,1100
    3,3,1100
    4,3,1100
    5,3,1100
    6,3,1100
    7,3,1100
    8,3,1100
  by: [f5b37f8]
  series:
    - [TE (ns), 9, 1, 3, 0, 3, 3]
- name: '"CRC errors" is not judged beside a TE, and a note says so'
  as: analyze
  text: |
    Time (s),TE (ns),CRC errors
    0,3,0
    1,3,1
    2,3,0
    3,3,1
    4,3,0
    5,3,1
    6,3,0
    7,3,1
    8,3,0
  by: [f5b37f8]
  series:
    - [TE (ns), 9, 1, 3, 0, 3, 3]
- name: '"rx_ns" is not judged beside a TE, and a note says so'
  as: analyze
  text: |
    Time (s),TE (ns),rx_ns
    0,3,500
    1,3,1000000500
    2,3,2000000500
    3,3,3000000500
    4,3,4000000500
    5,3,5000000500
    6,3,6000000500
    7,3,7000000500
    8,3,8000000500
  by: [f5b37f8]
  series:
    - [TE (ns), 9, 1, 3, 0, 3, 3]
- name: '"freq" is not judged beside a TE, and a note says so'
  as: analyze
  text: |
    Time (s),TE (ns),freq
    0,3,-12000
    1,3,-12000
    2,3,-12000
    3,3,-12000
    4,3,-12000
    5,3,-12000
    6,3,-12000
    7,3,-12000
    8,3,-12000
  by: [f5b37f8]
  series:
    - [TE (ns), 9, 1, 3, 0, 3, 3]
- name: '"Gain" is not judged beside a TE, and a note says so'
  as: analyze
  text: |
    Time (s),TE (ns),Gain
    0,3,5000
    1,3,5000
    2,3,5000
    3,3,5000
    4,3,5000
    5,3,5000
    6,3,5000
    7,3,5000
    8,3,5000
  by: [f5b37f8]
  series:
    - [TE (ns), 9, 1, 3, 0, 3, 3]
- name: '"Error" is not judged beside a TE, and a note says so'
  as: analyze
  text: |
    Time (s),TE (ns),Error
    0,3,
    1,3,
    2,3,
    3,3,
    4,3,
    5,3,
    6,3,
    7,3,
    8,3,
  by: [f5b37f8]
  series:
    - [TE (ns), 9, 1, 3, 0, 3, 3]
- name: '"time_s,TE (ns),Role (M/S),Phase" has one series'
  as: analyze
  text: |
    time_s,TE (ns),Role (M/S),Phase
    0,3,slave,soak
    1,3,slave,soak
    2,3,slave,soak
    3,3,slave,soak
    4,3,slave,soak
    5,3,slave,soak
    6,3,slave,soak
    7,3,slave,soak
    8,3,slave,soak
  by: [f5b37f8]
  series:
    - [TE (ns), 9, 1, 3, 0, 3, 3]
- name: '"time_s,type,unit,TE" has one series'
  as: analyze
  text: |
    time_s,type,unit,TE
    0,mean,ns,3
    1,mean,ns,3
    2,mean,ns,3
    3,mean,ns,3
    4,mean,ns,3
    5,mean,ns,3
    6,mean,ns,3
    7,mean,ns,3
    8,mean,ns,3
  by: [f5b37f8]
  series:
    - [TE, 9, 1, 3, 0, 3, 3]
- name: '"time_s,value,CRC errors,Temp" has one series'
  as: analyze
  text: |
    time_s,value,CRC errors,Temp
    0,3e-9,1,25.5
    1,3e-9,1,25.5
    2,3e-9,1,25.5
    3,3e-9,1,25.5
    4,3e-9,1,25.5
    5,3e-9,1,25.5
    6,3e-9,1,25.5
    7,3e-9,1,25.5
    8,3e-9,1,25.5
  by: [f5b37f8]
  series:
    - [value, 9, 1, 3, 0, 3, 3]
- name: a servo's adjustment and a delay are summed up, and judged only when chosen
  as: analyze
  text: |
    time_s,offset_ns,freq_ppb,path_delay_ns
    0,3,-12000,500
    1,3,-12000,500
    2,3,-12000,500
    3,3,-12000,500
    4,3,-12000,500
    5,3,-12000,500
    6,3,-12000,500
    7,3,-12000,500
    8,3,-12000,500
    9,3,-12000,500
  by: [f5b37f8]
  series:
    - [offset_ns, 10, 1, 3, 0, 3, 3]
    - [path_delay_ns, 10, 1, 500, 0, 500, 500]
  figures:
    - [freq_ppb, 10, -12]
- name: a servo's adjustment and a delay are summed up, and judged only when chosen
  as: analyze
  keys: { column: freq_ppb }
  text: |
    time_s,offset_ns,freq_ppb,path_delay_ns
    0,3,-12000,500
    1,3,-12000,500
    2,3,-12000,500
    3,3,-12000,500
    4,3,-12000,500
    5,3,-12000,500
    6,3,-12000,500
    7,3,-12000,500
    8,3,-12000,500
    9,3,-12000,500
  by: [f5b37f8]
  series:
    - [phase from freq_ppb, 11, 1, -60000, 39799.4975, -120000, 0]
  figures:
    - [freq_ppb, 10, -12]
- name: a servo's adjustment and a delay are summed up, and judged only when chosen
  as: analyze
  keys: { column: 4 }
  text: |
    time_s,offset_ns,freq_ppb,path_delay_ns
    0,3,-12000,500
    1,3,-12000,500
    2,3,-12000,500
    3,3,-12000,500
    4,3,-12000,500
    5,3,-12000,500
    6,3,-12000,500
    7,3,-12000,500
    8,3,-12000,500
    9,3,-12000,500
  by: [f5b37f8]
  series:
    - [path_delay_ns, 10, 1, 500, 0, 500, 500]
- name: the user's unit is for the columns of its kind that lack one
  as: analyze
  keys: { unit: ns }
  text: |
    time,offset,freq,delay_us
    0,3,-12000,2
    1,3,-12000,2
    2,3,-12000,2
    3,3,-12000,2
    4,3,-12000,2
    5,3,-12000,2
    6,3,-12000,2
    7,3,-12000,2
    8,3,-12000,2
    9,3,-12000,2
  by: [f5b37f8]
  series:
    - [offset, 10, 1, 3, 0, 3, 3]
    - [delay_us, 10, 1, 2000, 0, 2000, 2000]
- name: the user's unit is for the columns of its kind that lack one
  as: analyze
  keys: { unit: ppb }
  text: |
    time,offset,freq,delay_us
    0,3,-12000,2
    1,3,-12000,2
    2,3,-12000,2
    3,3,-12000,2
    4,3,-12000,2
    5,3,-12000,2
    6,3,-12000,2
    7,3,-12000,2
    8,3,-12000,2
    9,3,-12000,2
  by: [f5b37f8]
  series:
    - [phase from freq, 11, 1, -60000, 39799.4975, -120000, 0]
  figures:
    - [freq, 10, -12]
- name: chrony-tracking.txt gives its own offset
  as: analyze
  text: |
    ===================================================================================================================================
       Date (UTC) Time     IP Address   St   Freq ppm   Skew ppm     Offset L Co  Offset sd Rem. corr. Root delay Root disp. Max. error
    ===================================================================================================================================
    2026-12-24 12:11:59 0.0.0.0          0      0.000 1000000.000  0.000e+00 ?  0  0.000e+00 -0.000e+00  1.000e+00  1.000e+00  1.500e+00
    2026-12-24 12:12:02 192.0.2.1        2     -0.027     27.269  3.950e-06 N  1  1.390e-06 -0.000e+00  1.394e-05  1.044e-05  1.500e+00
    2026-12-24 12:12:03 192.0.2.1        2     -0.048      7.251  6.212e-08 N  2  1.210e-06 -3.922e-06  1.426e-05  8.599e-06  5.020e-05
    2026-12-24 12:12:04 192.0.2.1        2     -0.082      2.404 -1.909e-07 N  1  6.734e-07 -3.935e-06  1.157e-05  3.003e-06  2.812e-05
    2026-12-24 12:12:05 192.0.2.1        2     -0.060      1.154  8.138e-08 N  2  1.303e-06 -3.661e-06  1.233e-05  2.666e-06  1.600e-05
    2026-12-24 12:12:06 192.0.2.1        2     -0.149      0.956 -4.139e-07 N  2  1.188e-06 -3.682e-06  1.077e-05  2.376e-06  1.475e-05
    2026-12-24 12:12:07 192.0.2.1        2     -0.134      0.643 -2.924e-07 N  2  1.248e-06 -3.117e-06  1.190e-05  1.498e-06  1.303e-05
    2026-12-24 12:12:08 192.0.2.1        2     -0.147      0.447 -1.336e-08 N  2  1.231e-06 -2.691e-06  1.114e-05  1.393e-06  1.192e-05
    2026-12-24 12:12:09 192.0.2.1        2     -0.125      0.394  2.203e-07 N  2  1.022e-06 -2.528e-06  1.114e-05  1.775e-06  1.111e-05
  by: [f5b37f8]
  series:
    - [own offset, 8, 1, 425.405, 1439.60266, -413.9, 3950]
  figures:
    - [frequency adjustment, 8, -0.0965]
- name: chrony-measurements.txt gives its 192.0.2.3 own offset
  as: analyze
  text: |
    ========================================================================================================================================
       Date (UTC) Time     IP Address   L St 123 567 ABCD  LP RP Score    Offset  Peer del. Peer disp.  Root del. Root disp. Refid     MTxRx
    ========================================================================================================================================
    2026-12-24 12:11:59 192.0.2.3       N  1 111 111 1111   1  1 0.00 -5.921e-06  1.417e-05  4.545e-07  0.000e+00  0.000e+00 7F7F0101 4B K K
    2026-12-24 12:11:59 192.0.2.1       N  1 111 111 1111   0  0 0.00 -3.552e-05  7.334e-05  3.436e-07  0.000e+00  0.000e+00 7F7F0101 4B K K
    2026-12-24 12:12:00 192.0.2.1       N  1 111 111 1111   0  0 0.00 -3.940e-06  1.158e-05  2.461e-07  0.000e+00  0.000e+00 7F7F0101 4B K K
    2026-12-24 12:12:01 192.0.2.3       N  1 111 111 1111   1  1 0.00 -3.517e-06  1.141e-05  1.876e-07  0.000e+00  0.000e+00 7F7F0101 4B K K
    2026-12-24 12:12:01 192.0.2.1       N  1 111 111 1111   0  0 0.00 -3.941e-06  1.293e-05  2.352e-07  0.000e+00  0.000e+00 7F7F0101 4B K K
    2026-12-24 12:12:02 192.0.2.1       N  1 111 111 1111   0  0 0.00 -4.060e-06  1.394e-05  1.636e-07  0.000e+00  0.000e+00 7F7F0101 4B K K
    2026-12-24 12:12:03 192.0.2.3       N  1 111 111 1111   1  1 0.00 -7.800e-08  1.226e-05  2.017e-07  0.000e+00  0.000e+00 7F7F0101 4B K K
    2026-12-24 12:12:03 192.0.2.1       N  1 111 111 1111   0  0 0.00 -2.170e-07  1.426e-05  6.253e-08  0.000e+00  0.000e+00 7F7F0101 4B K K
    2026-12-24 12:12:04 192.0.2.1       N  1 111 111 1111   0  0 0.00  2.570e-07  1.157e-05  6.030e-08  0.000e+00  0.000e+00 7F7F0101 4B K K
  by: [f5b37f8]
  series:
    - [192.0.2.3 own offset, 3, 2, -3172, 2936.73816, -5921, -78]
    - [192.0.2.3 path delay, 3, 2, 12613.3333, 1413.51807, 11410, 14170]
    - [192.0.2.1 own offset, 6, 1, -7903.5, 13671.3594, -35520, 257]
    - [192.0.2.1 path delay, 6, 1, 22936.6667, 24718.5312, 11570, 73340]
- name: chrony-statistics.txt gives its 192.0.2.3 own offset
  as: analyze
  text: |
    ====================================================================================================================
       Date (UTC) Time     IP Address    Std dev'n Est offset  Offset sd  Diff freq   Est skew  Stress  Ns  Bs  Nr  Asym
    ====================================================================================================================
    2026-12-24 12:12:01 192.0.2.1        1.387e-06  3.864e-06  1.556e-06 -1.306e-07  1.143e-03 6.5e-05   3   0   3  0.00
    2026-12-24 12:12:02 192.0.2.1        1.323e-06  3.950e-06  1.390e-06 -2.710e-08  2.727e-05 9.1e-05   4   0   3  0.00
    2026-12-24 12:12:03 192.0.2.3        9.419e-07 -3.254e-07  1.002e-06 -7.788e-08  3.306e-04 5.2e-05   3   0   3  0.00
    2026-12-24 12:12:03 192.0.2.1        1.326e-06  1.218e-07  1.217e-06  3.725e-08  6.831e-06 1.4e-03   5   0   3  0.00
    2026-12-24 12:12:04 192.0.2.1        1.085e-06 -1.909e-07  6.734e-07 -3.466e-08  2.243e-06 1.4e-02   6   0   4  0.00
    2026-12-24 12:12:05 192.0.2.3        1.654e-06  8.332e-08  2.369e-06 -4.615e-09  1.946e-05 5.7e-05   4   0   3  0.00
    2026-12-24 12:12:05 192.0.2.1        7.973e-07  8.090e-08  4.768e-07  2.525e-08  1.068e-06 1.2e-02   7   0   5  0.00
    2026-12-24 12:12:06 192.0.2.1        9.266e-07 -4.698e-07  4.797e-07 -1.108e-07  8.729e-07 1.1e-01   8   0   4  0.00
    2026-12-24 12:12:07 192.0.2.3        2.134e-06 -6.505e-07  1.310e-06 -1.877e-07  3.992e-06 1.3e-02   5   0   4  0.00
  by: [f5b37f8]
  series:
    - [192.0.2.1 own offset, 6, 1, 1226, 2087.72962, -469.8, 3950]
    - [192.0.2.3 own offset, 3, 2, -297.526667, 367.703196, -650.5, 83.32]
- name: ntpd-loopstats.txt gives its own offset
  as: analyze
  text: |
    61398 43926.465 0.000014054 0.000000 0.000000119 0.000000 1
    61398 43928.466 0.000007546 0.000000 0.000000119 0.000000 1
    61398 43930.465 0.000011366 0.000000 0.000000119 0.000000 1
    61398 43932.465 0.000029277 0.000000 0.000000119 0.000000 1
    61398 43934.465 0.000019679 0.000000 0.000000119 0.000000 1
    61398 43936.465 0.000030315 0.000000 0.000000119 0.000000 1
    61398 43938.465 0.000013276 0.000000 0.000000119 0.000000 1
    61398 43940.465 0.000007442 0.000000 0.000000119 0.000000 1
    61398 43942.465 0.000010031 0.000000 0.000000119 0.000000 1
    61398 43944.465 0.000010132 0.000000 0.000000119 0.000000 1
    61398 43946.469 0.000005806 0.000000 0.000000119 0.000000 1
    61398 43948.465 0.000012086 0.000000 0.000000119 0.000000 1
  by: [f5b37f8]
  series:
    - [own offset, 12, 2, 14250.8333, 8116.80598, 5806, 30315]
  figures:
    - [frequency adjustment, 12, 0]
- name: ntpd-peerstats.txt gives its 198.51.100.1 own offset
  as: analyze
  text: |
    61398 43920.466 198.51.100.1 b014 0.000042866 0.000168107 7.937500120 0.000000000
    61398 43922.466 198.51.100.1 b014 0.000011791 0.000047268 3.937507635 0.000031075
    61398 43924.465 198.51.100.1 b014 0.000012778 0.000047629 1.937515142 0.000021287
    61398 43926.465 198.51.100.1 b014 0.000014054 0.000049248 0.937520771 0.000016702
    61398 43928.466 198.51.100.1 b61a 0.000007546 0.000046621 0.437524523 0.000018271
    61398 43930.465 198.51.100.1 b61a 0.000011366 0.000044601 0.187526868 0.000014257
    61398 43932.465 198.51.100.1 b61a 0.000029277 0.000073969 0.062528274 0.000017260
    61398 43934.465 198.51.100.1 b61a 0.000019679 0.000056101 0.000029095 0.000011878
    61398 43936.465 198.51.100.1 b61a 0.000030315 0.000081367 0.000029095 0.000016505
    61398 43938.465 198.51.100.1 b61a 0.000013276 0.000042717 0.000029095 0.000009447
    61398 43940.465 198.51.100.1 b61a 0.000007442 0.000040611 0.000029094 0.000013325
    61398 43942.465 198.51.100.1 b61a 0.000010031 0.000035464 0.000029094 0.000011340
  by: [f5b37f8]
  series:
    - [198.51.100.1 own offset, 12, 1.999909, 17535.0833, 10993.1947, 7442, 42866]
    - [198.51.100.1 path delay, 12, 1.999909, 61141.9167, 36259.0279, 35464, 168107]
- name: ptpd.csv gives its own offset
  as: analyze
  text: "# Timestamp, State, Clock ID, One Way Delay, Offset From Master, Slave to Master, Master to Slave, Observed Drift, Last packet Received, One Way Delay Mean, One Way Delay Std Dev, Offset From Master Mean, Offset From Master Std Dev, Observed Drift Mean, Observed Drift Std Dev, raw delayMS, raw delaySM\n2026-12-24 12:11:59.379334, init, \n2026-12-24 12:11:59.488127, lstn_init,  1 \n2026-12-24 12:12:05.588419, lstn_init,  1 \n2026-12-24 12:12:06.489077, slv, be9811fffef9daa4(unknown)/1,  0.000000000,  0.000000000,  0.000000000,  0.000000000, 0.000000000, I, 0.000000000, 0, 0.000000000, 0, 0, 0,  0.000000000,  0.000000000\n2026-12-24 12:12:07.488626, slv, be9811fffef9daa4(unknown)/1,  0.000000000,  0.000000746,  0.000000000,  0.000001493, 0.000000000, S, 0.000000000, 0, 0.000000000, 0, 0, 0,  0.000001493,  0.000000000\n2026-12-24 12:12:08.488482, slv, be9811fffef9daa4(unknown)/1,  0.000000000,  0.000001342,  0.000000000,  0.000001192, 0.000000000, S, 0.000000000, 0, 0.000000000, 0, 0, 0,  0.000001192,  0.000000000\n2026-12-24 12:12:08.488726, slv, be9811fffef9daa4(unknown)/1,  0.000000506,  0.000001342,  0.000000831,  0.000001192, 0.000000000, D, 0.000000000, 0, 0.000000000, 0, 0, 0,  0.000001192,  0.000000831\n2026-12-24 12:12:09.488513, slv, be9811fffef9daa4(unknown)/1,  0.000000506,  0.000000824,  0.000000831,  0.000000962, 0.000000000, S, 0.000000000, 0, 0.000000000, 0, 0, 0,  0.000000962,  0.000000831\n2026-12-24 12:12:09.490733, slv, be9811fffef9daa4(unknown)/1,  0.000000784,  0.000000824,  0.000001262,  0.000000962, 0.000000000, D, 0.000000000, 0, 0.000000000, 0, 0, 0,  0.000000962,  0.000001262\n2026-12-24 12:12:10.132530, slv, be9811fffef9daa4(unknown)/1,  0.000000963,  0.000000824,  0.000002094,  0.000000962, 0.000000000, D, 0.000000000, 0, 0.000000000, 0, 0, 0,  0.000000962,  0.000002094\n2026-12-24 12:12:10.310703, slv, be9811fffef9daa4(unknown)/1,  0.000001134,  0.000000824,  0.000002575,  0.000000962, 0.000000000, D, 0.000000000, 0, 0.000000000, 0, 0, 0,  0.000000962,  0.000002575\n"
  by: [f5b37f8]
  series:
    - [own offset, 1, 0.9999435, 824, null, 824, 824]
    - [path delay, 4, 0.178173, 846.75, 268.374583, 506, 1134]
  figures:
    - [frequency adjustment, 1, 0]
- name: ptpd-p2p.csv gives its own offset
  as: analyze
  text: "# Timestamp, Unix timestamp, State, Clock ID, One Way Delay, Offset From Master, Slave to Master, Master to Slave, Observed Drift, Last packet Received, One Way Delay Mean, One Way Delay Std Dev, Offset From Master Mean, Offset From Master Std Dev, Observed Drift Mean, Observed Drift Std Dev, raw delayMS, raw delaySM\n2026-12-24 12:22:03.616897, init, 1798114923.616897611, init,\n2026-12-24 12:22:03.724476, lstn_init, 1798114923.724476369, lstn_init, 1 \n2026-12-24 12:22:09.825293, lstn_init, 1798114929.825293970, lstn_init, 1 \n2026-12-24 12:22:10.718191, slv, 1798114930.718191853, slv,9e9299fffe811eea(unknown)/1,  0.000000000,  0.000000000,  0.000000000,  0.000000000, 0.000000000, I, 0.000000000, 0, 0.000000000, 0, 0, 0,  0.000000000,  0.000000000\n2026-12-24 12:22:11.718086, slv, 1798114931.718086265, slv,9e9299fffe811eea(unknown)/1,  0.000000000,  0.000000210,  0.000000000,  0.000000421, 0.000000000, S, 0.000000000, 0, 0.000000000, 0, 0, 0,  0.000000421,  0.000000000\n2026-12-24 12:22:12.717868, slv, 1798114932.717868706, slv,9e9299fffe811eea(unknown)/1,  0.000000000,  0.000000385,  0.000000000,  0.000000350, 0.000000000, S, 0.000000000, 0, 0.000000000, 0, 0, 0,  0.000000350,  0.000000000\n2026-12-24 12:22:13.717897, slv, 1798114933.717897429, slv,9e9299fffe811eea(unknown)/1,  0.000000000,  0.000000310,  0.000000000,  0.000000270, 0.000000000, S, 0.000000000, 0, 0.000000000, 0, 0, 0,  0.000000270,  0.000000000\n2026-12-24 12:22:13.718168, slv, 1798114933.718168476, slv,9e9299fffe811eea(unknown)/1,  0.000000223,  0.000000310,  0.000000531,  0.000000270, 0.000000000, P, 0.000000000, 0, 0.000000000, 0, 0, 0,  0.000000270,  0.000000000\n2026-12-24 12:22:14.717882, slv, 1798114934.717882149, slv,9e9299fffe811eea(unknown)/1,  0.000000223,  0.000000288,  0.000000531,  0.000000530, 0.000000000, S, 0.000000000, 0, 0.000000000, 0, 0, 0,  0.000000530,  0.000000000\n2026-12-24 12:22:15.717932, slv, 1798114935.717932172, slv,9e9299fffe811eea(unknown)/1,  0.000000223,  0.000000202,  0.000000531,  0.000000321, 0.000000000, S, 0.000000000, 0, 0.000000000, 0, 0, 0,  0.000000321,  0.000000000\n2026-12-24 12:22:15.718189, slv, 1798114935.718189454, slv,9e9299fffe811eea(unknown)/1,  0.000000336,  0.000000202,  0.000000531,  0.000000321, 0.000000000, P, 0.000000000, 0, 0.000000000, 0, 0, 0,  0.000000321,  0.000000000\n"
  by: [f5b37f8]
  series:
    - [own offset, 2, 0.9999615, 245, 60.8111832, 202, 288]
    - [path delay, 2, 2.000021, 279.5, 79.9030663, 223, 336]
  figures:
    - [frequency adjustment, 2, 0]
- name: two processes in one log give a series each
  as: analyze
  text: |
    Jan 10 00:00:00 host ptp4l[800]: [100.000] master offset 500 s2 freq -1000 path delay 500
    Jan 10 00:00:00 host ptp4l[801]: [100.100] master offset 10 s2 freq -1000 path delay 500
    Jan 10 00:00:01 host ptp4l[800]: [101.000] master offset 500 s2 freq -1000 path delay 500
    Jan 10 00:00:01 host ptp4l[801]: [101.100] master offset 10 s2 freq -1000 path delay 500
    Jan 10 00:00:02 host ptp4l[800]: [102.000] master offset 500 s2 freq -1000 path delay 500
    Jan 10 00:00:02 host ptp4l[801]: [102.100] master offset 10 s2 freq -1000 path delay 500
    Jan 10 00:00:03 host ptp4l[800]: [103.000] master offset 500 s2 freq -1000 path delay 500
    Jan 10 00:00:03 host ptp4l[801]: [103.100] master offset 10 s2 freq -1000 path delay 500
    Jan 10 00:00:04 host ptp4l[800]: [104.000] master offset 500 s2 freq -1000 path delay 500
    Jan 10 00:00:04 host ptp4l[801]: [104.100] master offset 10 s2 freq -1000 path delay 500
    Jan 10 00:00:05 host ptp4l[800]: [105.000] master offset 500 s2 freq -1000 path delay 500
    Jan 10 00:00:05 host ptp4l[801]: [105.100] master offset 10 s2 freq -1000 path delay 500
  by: [f5b37f8]
  series:
    - ["ptp4l host[800] own offset", 6, 1, 500, 0, 500, 500]
    - ["ptp4l host[800] path delay", 6, 1, 500, 0, 500, 500]
    - ["ptp4l host[801] own offset", 6, 1, 10, 0, 10, 10]
    - ["ptp4l host[801] path delay", 6, 1, 500, 0, 500, 500]
  figures:
    - ["ptp4l host[800] frequency adjustment", 6, -1]
    - ["ptp4l host[801] frequency adjustment", 6, -1]
- name: two hosts in one log give a series each
  as: analyze
  text: |
    Jan 10 00:00:00 host0 ptp4l: [100.000] master offset 500 s2 freq -1000 path delay 500
    Jan 10 00:00:00 host1 ptp4l: [5100.000] master offset 10 s2 freq -1000 path delay 500
    Jan 10 00:00:01 host0 ptp4l: [101.000] master offset 500 s2 freq -1000 path delay 500
    Jan 10 00:00:01 host1 ptp4l: [5101.000] master offset 10 s2 freq -1000 path delay 500
    Jan 10 00:00:02 host0 ptp4l: [102.000] master offset 500 s2 freq -1000 path delay 500
    Jan 10 00:00:02 host1 ptp4l: [5102.000] master offset 10 s2 freq -1000 path delay 500
    Jan 10 00:00:03 host0 ptp4l: [103.000] master offset 500 s2 freq -1000 path delay 500
    Jan 10 00:00:03 host1 ptp4l: [5103.000] master offset 10 s2 freq -1000 path delay 500
    Jan 10 00:00:04 host0 ptp4l: [104.000] master offset 500 s2 freq -1000 path delay 500
    Jan 10 00:00:04 host1 ptp4l: [5104.000] master offset 10 s2 freq -1000 path delay 500
    Jan 10 00:00:05 host0 ptp4l: [105.000] master offset 500 s2 freq -1000 path delay 500
    Jan 10 00:00:05 host1 ptp4l: [5105.000] master offset 10 s2 freq -1000 path delay 500
  by: [f5b37f8]
  series:
    - [ptp4l host0 own offset, 6, 1, 500, 0, 500, 500]
    - [ptp4l host0 path delay, 6, 1, 500, 0, 500, 500]
    - [ptp4l host1 own offset, 6, 1, 10, 0, 10, 10]
    - [ptp4l host1 path delay, 6, 1, 500, 0, 500, 500]
  figures:
    - [ptp4l host0 frequency adjustment, 6, -1]
    - [ptp4l host1 frequency adjustment, 6, -1]
- name: two containers in one log give a series each
  as: analyze
  text: |
    ptp4l-0  | ptp4l[100.000]: master offset 500 s2 freq -1000 path delay 500
    ptp4l-1  | ptp4l[100.100]: master offset 10 s2 freq -1000 path delay 500
    ptp4l-0  | ptp4l[101.000]: master offset 500 s2 freq -1000 path delay 500
    ptp4l-1  | ptp4l[101.100]: master offset 10 s2 freq -1000 path delay 500
    ptp4l-0  | ptp4l[102.000]: master offset 500 s2 freq -1000 path delay 500
    ptp4l-1  | ptp4l[102.100]: master offset 10 s2 freq -1000 path delay 500
    ptp4l-0  | ptp4l[103.000]: master offset 500 s2 freq -1000 path delay 500
    ptp4l-1  | ptp4l[103.100]: master offset 10 s2 freq -1000 path delay 500
    ptp4l-0  | ptp4l[104.000]: master offset 500 s2 freq -1000 path delay 500
    ptp4l-1  | ptp4l[104.100]: master offset 10 s2 freq -1000 path delay 500
    ptp4l-0  | ptp4l[105.000]: master offset 500 s2 freq -1000 path delay 500
    ptp4l-1  | ptp4l[105.100]: master offset 10 s2 freq -1000 path delay 500
    ptp4l-0  | ptp4l[106.000]: master offset 500 s2 freq -1000 path delay 500
    ptp4l-1  | ptp4l[106.100]: master offset 10 s2 freq -1000 path delay 500
    ptp4l-0  | ptp4l[107.000]: master offset 500 s2 freq -1000 path delay 500
    ptp4l-1  | ptp4l[107.100]: master offset 10 s2 freq -1000 path delay 500
    ptp4l-0  | ptp4l[108.000]: master offset 500 s2 freq -1000 path delay 500
    ptp4l-1  | ptp4l[108.100]: master offset 10 s2 freq -1000 path delay 500
    ptp4l-0  | ptp4l[109.000]: master offset 500 s2 freq -1000 path delay 500
    ptp4l-1  | ptp4l[109.100]: master offset 10 s2 freq -1000 path delay 500
  by: [f5b37f8]
  series:
    - [ptp4l ptp4l-0 own offset, 10, 1, 500, 0, 500, 500]
    - [ptp4l ptp4l-0 path delay, 10, 1, 500, 0, 500, 500]
    - [ptp4l ptp4l-1 own offset, 10, 1, 10, 0, 10, 10]
    - [ptp4l ptp4l-1 path delay, 10, 1, 500, 0, 500, 500]
  figures:
    - [ptp4l ptp4l-0 frequency adjustment, 10, -1]
    - [ptp4l ptp4l-1 frequency adjustment, 10, -1]
- name: a process that is restarted goes on in one series, and one that joins late is re
  as: analyze
  text: |
    Jan 10 00:00:00 host ptp4l[800]: [100.000] master offset 10 s2 freq -1000 path delay 500
    Jan 10 00:00:01 host ptp4l[800]: [101.000] master offset 10 s2 freq -1000 path delay 500
    Jan 10 00:00:02 host ptp4l[800]: [102.000] master offset 10 s2 freq -1000 path delay 500
    Jan 10 00:00:03 host ptp4l[800]: [103.000] master offset 10 s2 freq -1000 path delay 500
    Jan 10 00:00:04 host ptp4l[800]: [104.000] master offset 10 s2 freq -1000 path delay 500
    Jan 10 00:00:05 host ptp4l[800]: [105.000] master offset 10 s2 freq -1000 path delay 500
    Jan 10 00:00:06 host ptp4l[800]: [106.000] master offset 10 s2 freq -1000 path delay 500
    Jan 10 00:00:07 host ptp4l[800]: [107.000] master offset 10 s2 freq -1000 path delay 500
    Jan 10 00:00:08 host ptp4l[800]: [108.000] master offset 10 s2 freq -1000 path delay 500
    Jan 10 00:00:09 host ptp4l[800]: [109.000] master offset 10 s2 freq -1000 path delay 500
    Jan 10 00:00:10 host ptp4l[900]: [110.000] master offset 10 s2 freq -1000 path delay 500
    Jan 10 00:00:11 host ptp4l[900]: [111.000] master offset 10 s2 freq -1000 path delay 500
  by: [f5b37f8]
  series:
    - [ptp4l own offset, 12, 1, 10, 0, 10, 10]
    - [ptp4l path delay, 12, 1, 500, 0, 500, 500]
  figures:
    - [ptp4l frequency adjustment, 12, -1]
- name: a log that ends with SLAVE to LISTENING on ANNOUNCE_RECEIPT_TIMEOUT_EXPIRES, giv
  as: analyze
  text: |
    ptp4l[100.000]: master offset 10 s2 freq -1000 path delay 500
    ptp4l[101.000]: master offset 10 s2 freq -1000 path delay 500
    ptp4l[102.000]: master offset 10 s2 freq -1000 path delay 500
    ptp4l[103.000]: master offset 10 s2 freq -1000 path delay 500
    ptp4l[104.000]: master offset 10 s2 freq -1000 path delay 500
    ptp4l[105.000]: master offset 10 s2 freq -1000 path delay 500
    ptp4l[106.000]: master offset 10 s2 freq -1000 path delay 500
    ptp4l[107.000]: master offset 10 s2 freq -1000 path delay 500
    ptp4l[108.000]: master offset 10 s2 freq -1000 path delay 500
    ptp4l[109.000]: master offset 10 s2 freq -1000 path delay 500
    ptp4l[110.000]: master offset 10 s2 freq -1000 path delay 500
    ptp4l[111.000]: master offset 10 s2 freq -1000 path delay 500
  by: [f5b37f8]
  series:
    - [ptp4l own offset, 12, 1, 10, 0, 10, 10]
    - [ptp4l path delay, 12, 1, 500, 0, 500, 500]
  figures:
    - [ptp4l frequency adjustment, 12, -1]
- name: a log that ends with SLAVE to LISTENING on ANNOUNCE_RECEIPT_TIMEOUT_EXPIRES, giv
  as: analyze
  keys: { toS: 29 }
  text: |
    ptp4l[100.000]: master offset 10 s2 freq -1000 path delay 500
    ptp4l[101.000]: master offset 10 s2 freq -1000 path delay 500
    ptp4l[102.000]: master offset 10 s2 freq -1000 path delay 500
    ptp4l[103.000]: master offset 10 s2 freq -1000 path delay 500
    ptp4l[104.000]: master offset 10 s2 freq -1000 path delay 500
    ptp4l[105.000]: master offset 10 s2 freq -1000 path delay 500
    ptp4l[106.000]: master offset 10 s2 freq -1000 path delay 500
    ptp4l[107.000]: master offset 10 s2 freq -1000 path delay 500
    ptp4l[108.000]: master offset 10 s2 freq -1000 path delay 500
    ptp4l[109.000]: master offset 10 s2 freq -1000 path delay 500
    ptp4l[110.000]: master offset 10 s2 freq -1000 path delay 500
    ptp4l[111.000]: master offset 10 s2 freq -1000 path delay 500
  by: [f5b37f8]
  series:
    - [ptp4l own offset, 12, 1, 10, 0, 10, 10]
    - [ptp4l path delay, 12, 1, 500, 0, 500, 500]
  figures:
    - [ptp4l frequency adjustment, 12, -1]
- name: ts2phc's holdover is judged
  as: analyze
  text: |
    ts2phc[100.000]: /dev/ptp0 offset 10 s2 freq -100
    ts2phc[101.000]: /dev/ptp0 offset 10 s2 freq -100
    ts2phc[102.000]: /dev/ptp0 offset 10 s2 freq -100
    ts2phc[103.000]: /dev/ptp0 offset 10 s2 freq -100
    ts2phc[104.000]: /dev/ptp0 offset 10 s2 freq -100
    ts2phc[105.000]: /dev/ptp0 offset 10 s2 freq -100
    ts2phc[106.000]: /dev/ptp0 offset 10 s2 freq -100
    ts2phc[107.000]: /dev/ptp0 offset 10 s2 freq -100
    ts2phc[108.000]: /dev/ptp0 offset 10 s2 freq -100
    ts2phc[109.000]: /dev/ptp0 offset 10 s2 freq -100
    ts2phc[110.000]: /dev/ptp0 offset 10 s2 freq -100
    ts2phc[111.000]: /dev/ptp0 offset 10 s2 freq -100
  by: [f5b37f8]
  series:
    - [ts2phc /dev/ptp0 own offset, 12, 1, 10, 0, 10, 10]
  figures:
    - [ts2phc /dev/ptp0 frequency adjustment, 12, -0.1]
- name: a step that the statistics leave out still misses a mask
  as: analyze
  text: |
    time_s,phase_ns
    0,0
    1,0
    2,0
    3,0
    4,0
    5,0
    6,0
    7,0
    8,0
    9,0
    10,0
    11,0
    12,0
    13,0
    14,0
    15,0
    16,0
    17,0
    18,0
    19,0
    20,0
    21,0
    22,0
    23,0
    24,0
    25,0
    26,0
    27,0
    28,0
    29,0
    30,0
    31,0
    32,0
    33,0
    34,0
    35,0
    36,0
    37,0
    38,0
    39,0
    40,0
    41,0
    42,0
    43,0
    44,0
    45,0
    46,0
    47,0
    48,0
    49,0
    50,0
    51,0
    52,0
    53,0
    54,0
    55,0
    56,0
    57,0
    58,0
    59,0
    60,0
    61,0
    62,0
    63,0
    64,0
    65,0
    66,0
    67,0
    68,0
    69,0
    70,0
    71,0
    72,0
    73,0
    74,0
    75,0
    76,0
    77,0
    78,0
    79,0
    80,0
    81,0
    82,0
    83,0
    84,0
    85,0
    86,0
    87,0
    88,0
    89,0
    90,0
    91,0
    92,0
    93,0
    94,0
    95,0
    96,0
    97,0
    98,0
    99,0
    100,500
    101,500
    102,500
    103,500
    104,500
    105,500
    106,500
    107,500
    108,500
    109,500
    110,500
    111,500
    112,500
    113,500
    114,500
    115,500
    116,500
    117,500
    118,500
    119,500
    120,500
    121,500
    122,500
    123,500
    124,500
    125,500
    126,500
    127,500
    128,500
    129,500
    130,500
    131,500
    132,500
    133,500
    134,500
    135,500
    136,500
    137,500
    138,500
    139,500
    140,500
    141,500
    142,500
    143,500
    144,500
    145,500
    146,500
    147,500
    148,500
    149,500
    150,500
    151,500
    152,500
    153,500
    154,500
    155,500
    156,500
    157,500
    158,500
    159,500
    160,500
    161,500
    162,500
    163,500
    164,500
    165,500
    166,500
    167,500
    168,500
    169,500
    170,500
    171,500
    172,500
    173,500
    174,500
    175,500
    176,500
    177,500
    178,500
    179,500
    180,500
    181,500
    182,500
    183,500
    184,500
    185,500
    186,500
    187,500
    188,500
    189,500
    190,500
    191,500
    192,500
    193,500
    194,500
    195,500
    196,500
    197,500
    198,500
    199,500
  by: [f5b37f8]
  series:
    - [phase_ns, 200, 1, 250, 0, 0, 500]
- name: "a record of 100 s cannot meet { measure: mtie, ranges: [{ to: 1000s, limit: 1us "
  as: analyze
  text: |
    time_s,phase_ns
    0,0
    1,0
    2,0
    3,0
    4,0
    5,0
    6,0
    7,0
    8,0
    9,0
    10,0
    11,0
    12,0
    13,0
    14,0
    15,0
    16,0
    17,0
    18,0
    19,0
    20,0
    21,0
    22,0
    23,0
    24,0
    25,0
    26,0
    27,0
    28,0
    29,0
    30,0
    31,0
    32,0
    33,0
    34,0
    35,0
    36,0
    37,0
    38,0
    39,0
    40,0
    41,0
    42,0
    43,0
    44,0
    45,0
    46,0
    47,0
    48,0
    49,0
    50,0
    51,0
    52,0
    53,0
    54,0
    55,0
    56,0
    57,0
    58,0
    59,0
    60,0
    61,0
    62,0
    63,0
    64,0
    65,0
    66,0
    67,0
    68,0
    69,0
    70,0
    71,0
    72,0
    73,0
    74,0
    75,0
    76,0
    77,0
    78,0
    79,0
    80,0
    81,0
    82,0
    83,0
    84,0
    85,0
    86,0
    87,0
    88,0
    89,0
    90,0
    91,0
    92,0
    93,0
    94,0
    95,0
    96,0
    97,0
    98,0
    99,0
  by: [f5b37f8]
  series:
    - [phase_ns, 100, 1, 0, 0, 0, 0]
- name: readings that slow a little, held to 900ns, are missed
  as: analyze
  text: |
    time_s,frequency_ppb
    0,0
    1,0
    2,0
    3,0
    4,0
    5,0
    6,0
    7,0
    8,0
    9,0
    10,0
    11,0
    12,0
    13,0
    14,0
    15,0
    16,0
    17,0
    18,0
    19,0
    20,0
    21,0
    22,0
    23,0
    24,0
    25,0
    26,0
    27,0
    28,0
    29,0
    30,0
    31,0
    32,0
    33,0
    34,0
    35,0
    36,0
    37,0
    38,0
    39,0
    40,0
    41,0
    42,0
    43,0
    44,0
    45,0
    46,0
    47,0
    48,0
    49,0
    50,0
    51,0
    52,0
    53,0
    54,0
    55,0
    56,0
    57,0
    58,0
    59,0
    60,0
    61,0
    62,0
    63,0
    64,0
    65,0
    66,0
    67,0
    68,0
    69,0
    70,0
    71,0
    72,0
    73,0
    74,0
    75,0
    76,0
    77,0
    78,0
    79,0
    80,0
    81,0
    82,0
    83,0
    84,0
    85,0
    86,0
    87,0
    88,0
    89,0
    90,0
    91,0
    92,0
    93,0
    94,0
    95,0
    96,0
    97,0
    98,0
    99,0
    100,10
    101.3,10
    102.6,10
    103.9,10
    105.2,10
    106.5,10
    107.8,10
    109.1,10
    110.4,10
    111.7,10
    113,10
    114.3,10
    115.6,10
    116.9,10
    118.2,10
    119.5,10
    120.8,10
    122.1,10
    123.4,10
    124.7,10
    126,10
    127.3,10
    128.6,10
    129.9,10
    131.2,10
    132.5,10
    133.8,10
    135.1,10
    136.4,10
    137.7,10
    139,10
    140.3,10
    141.6,10
    142.9,10
    144.2,10
    145.5,10
    146.8,10
    148.1,10
    149.4,10
    150.7,10
    152,10
    153.3,10
    154.6,10
    155.9,10
    157.2,10
    158.5,10
    159.8,10
    161.1,10
    162.4,10
    163.7,10
    165,10
    166.3,10
    167.6,10
    168.9,10
    170.2,10
    171.5,10
    172.8,10
    174.1,10
    175.4,10
    176.7,10
    178,10
    179.3,10
    180.6,10
    181.9,10
    183.2,10
    184.5,10
    185.8,10
    187.1,10
    188.4,10
    189.7,10
    191,10
    192.3,10
    193.6,10
    194.9,10
    196.2,10
    197.5,10
    198.8,10
    200.1,10
    201.4,10
    202.7,10
    204,10
    205.3,10
    206.6,10
    207.9,10
    209.2,10
    210.5,10
    211.8,10
    213.1,10
    214.4,10
    215.7,10
    217,10
    218.3,10
    219.6,10
    220.9,10
    222.2,10
    223.5,10
    224.8,10
    226.1,10
    227.4,10
    228.7,10
  by: [f5b37f8]
  series:
    - [phase from frequency_ppb, 201, 1.149246, 288.740969, 373.701133, 0, 1149.24623]
  figures:
    - [frequency_ppb, 200, 0.005]
- name: a counter's grouped digits
  as: analyze
  keys: { nominalFrequencyHz: 10000000 }
  text: |
    10.000,000,010 MHz
    9.999,999,990 MHz
    10.000,000,030 MHz
  by: [f5b37f8]
  series:
    - [phase from frequency, 4, 1, 1.00000007, 1.41421362, 0, 3.00000012]
  figures:
    - [frequency, 3, 0.00100000004]
- name: a counter's grouped digits
  as: analyze
  keys: { nominalFrequencyHz: 10000000 }
  text: |
    10,000,000.010,0 Hz
    9,999,999.990,0 Hz
    10,000,000.030,0 Hz
  by: [f5b37f8]
  series:
    - [phase from frequency, 4, 1, 0.999999978, 1.41421353, 0, 2.99999993]
  figures:
    - [frequency, 3, 0.000999999978]
- name: a counter's grouped digits
  as: analyze
  keys: { nominalFrequencyHz: 10000000, unit: MHz }
  text: |
    10.000,000,010
    9.999,999,990
    10.000,000,030
  by: [f5b37f8]
  series:
    - [phase from frequency, 4, 1, 1.00000007, 1.41421362, 0, 3.00000012]
  figures:
    - [frequency, 3, 0.00100000004]
- name: a counter's grouped digits
  as: analyze
  keys: { nominalFrequencyHz: 10000000 }
  text: |
    08:00:00	10.000,000,010 MHz
    08:00:01	9.999,999,990 MHz
    08:00:02	10.000,000,030 MHz
  by: [f5b37f8]
  series:
    - [phase from frequency, 4, 1, 1.00000007, 1.41421362, 0, 3.00000012]
  figures:
    - [frequency, 3, 0.00100000004]
- name: a counter's grouped digits
  as: analyze
  keys: { nominalFrequencyHz: 10000000 }
  text: |
    t,f
    0,10.000,000,010 MHz
    1,9.999,999,990 MHz
    2,10.000,000,030 MHz
  by: [f5b37f8]
  series:
    - [phase from f, 4, 1, 1.00000007, 1.41421362, 0, 3.00000012]
  figures:
    - [f, 3, 0.00100000004]
- name: a counter's grouped digits
  as: analyze
  keys: { nominalFrequencyHz: 10000000 }
  text: |
    08:00:00,10.000,000,010 MHz
    08:00:01,9.999,999,990 MHz
    08:00:02,10.000,000,030 MHz
  by: [f5b37f8]
  series:
    - [phase from frequency, 4, 1, 1.00000007, 1.41421362, 0, 3.00000012]
  figures:
    - [frequency, 3, 0.00100000004]
- name: a comma among decimals is told from a decimal comma and from a delimiter, or els
  as: analyze
  text: |
    0.051,0 us
    0.051,5 us
    0.050,5 us
  by: [f5b37f8]
  series:
    - [phase, 3, 1, 51, 0.5, 50.5, 51.5]
- name: a comma among decimals is told from a decimal comma and from a delimiter, or els
  as: analyze
  keys: { decimal: point }
  text: |
    1.051,0 us
    1.051,5 us
    1.050,5 us
  by: [f5b37f8]
  series:
    - [phase, 3, 1, 1051, 0.5, 1050.5, 1051.5]
- name: a comma among decimals is told from a decimal comma and from a delimiter, or els
  as: analyze
  keys: { decimal: comma }
  text: |
    1.051,0 us
    1.051,5 us
    1.050,5 us
  by: [f5b37f8]
  series:
    - [phase, 3, 1, 1051000, 500, 1050500, 1051500]
- name: a comma among decimals is told from a decimal comma and from a delimiter, or els
  as: analyze
  keys: { intervalNs: 1000000000 }
  text: |
    0.125,3 us
    0.250,4 us
    0.375,5 us
  by: [f5b37f8]
  series:
    - [phase, 3, 1, 250.4, 125.1, 125.3, 375.5]
- name: a comma among decimals is told from a decimal comma and from a delimiter, or els
  as: analyze
  keys: { timeColumn: 1 }
  text: |
    0.125,3 us
    0.250,4 us
    0.375,5 us
  by: [f5b37f8]
  series:
    - [phase, 3, 0.125, 4000, 1000, 3000, 5000]
- name: a comma among decimals is told from a decimal comma and from a delimiter, or els
  as: analyze
  text: |
    t,TE
    0.125,3 us
    0.250,4 us
    0.375,5 us
  by: [f5b37f8]
  series:
    - [TE, 3, 0.125, 4000, 1000, 3000, 5000]
- name: a comma among decimals is told from a decimal comma and from a delimiter, or els
  as: analyze
  keys: { intervalNs: 1000000000 }
  text: |
    t,TE
    0.125,3 us
    0.250,4 us
    0.375,5 us
  by: [f5b37f8]
  series:
    - [TE, 3, 1, 4000, 1000, 3000, 5000]
- name: a comma among decimals is told from a decimal comma and from a delimiter, or els
  as: analyze
  text: |
    t,TE
    0.125,3 us
    0.250,4 us
    0.375,5 us
    0.375,4 us
  by: [f5b37f8]
  series:
    - [TE, 4, 0.08333333, 4000, 816.496581, 3000, 5000]
- name: a comma among decimals is told from a decimal comma and from a delimiter, or els
  as: analyze
  text: |
    t,TE
    5,100.123,4 us
    6,100.123,6 us
  by: [f5b37f8]
  series:
    - [TE, 2, 1, 100123.5, 0.141421356, 100123.4, 100123.6]
- name: a comma among decimals is told from a decimal comma and from a delimiter, or els
  as: analyze
  text: |
    t,Temp,TE
    5,25.125,3 us
    6,25.125,5 us
  by: [f5b37f8]
  series:
    - [TE, 2, 1, 4000, 1414.21356, 3000, 5000]
- name: a comma among decimals is told from a decimal comma and from a delimiter, or els
  as: analyze
  text: |
    t,TE (ns)
    0.125,3
    0.250,4
    0.375,5
  by: [f5b37f8]
  series:
    - [TE (ns), 3, 0.125, 4, 1, 3, 5]
- name: 1PPS intervals that are either side of zero are unwrapped
  as: analyze
  text: |
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
    0.000000005
    0.999999997
  by: [f5b37f8]
  series:
    - [phase, 100, 1, 1, 4.02015126, -3, 5]
- name: 1PPS intervals that are early only after 1,500 rows are unwrapped
  as: analyze
  text: |
    0.000000005
    0.000000005
    0.000000005
    0.000000005
    0.000000005
    0.000000005
    0.000000005
    0.000000005
    0.000000005
    0.000000005
    0.000000005
    0.000000005
  by: [f5b37f8]
  series:
    - [phase, 12, 1, 5, 0, 5, 5]
- name: 1PPS intervals that are headed as a phase are unwrapped
  as: analyze
  text: |
    t,phase (s)
    0,0.000000005
    1,0.999999997
    2,0.000000005
    3,0.999999997
    4,0.000000005
    5,0.999999997
    6,0.000000005
    7,0.999999997
    8,0.000000005
    9,0.999999997
    10,0.000000005
  by: [f5b37f8]
  series:
    - [phase (s), 11, 1, 1.36363636, 4.17786374, -3, 5]
- name: 1PPS intervals that are negative are unwrapped
  as: analyze
  text: |
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
    -0.000000005
    -0.999999997
  by: [f5b37f8]
  series:
    - [phase, 100, 1, -1, 4.02015126, -5, 3]
- name: 1PPS intervals that are always early, from a counter are unwrapped
  as: analyze
  text: |
    # time interval
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
  by: [f5b37f8]
  series:
    - [time interval, 100, 1, -3, 0, -3, -3]
- name: a whole second in an offset that slips is not hidden, and gets a hint
  as: analyze
  text: |
    t,offset_s
    0,0.000000005
    1,0.000000005
    2,0.000000005
    3,0.000000005
    4,0.000000005
    5,0.000000005
    6,0.000000005
    7,0.000000005
    8,0.000000005
    9,0.000000005
    10,0.999999997
    11,0.999999997
    12,0.999999997
    13,0.999999997
    14,0.999999997
    15,0.999999997
    16,0.999999997
    17,0.999999997
    18,0.999999997
    19,0.999999997
  by: [f5b37f8]
  series:
    - [offset_s, 20, 1, 500000001, 0, 5, 999999997]
- name: a whole second in a phase that slips is not hidden, and gets a hint
  as: analyze
  text: |
    t,phase_s
    0,0.000000005
    1,0.000000005
    2,0.000000005
    3,0.000000005
    4,0.000000005
    5,0.000000005
    6,0.000000005
    7,0.000000005
    8,0.000000005
    9,0.000000005
    10,0.999999997
    11,0.999999997
    12,0.999999997
    13,0.999999997
    14,0.999999997
    15,0.999999997
    16,0.999999997
    17,0.999999997
    18,0.999999997
    19,0.999999997
  by: [f5b37f8]
  series:
    - [phase_s, 20, 1, 500000001, 0, 5, 999999997]
- name: a whole second in a column of 0 and 1 is not hidden, and gets a hint
  as: analyze
  text: |
    t,DUT (ns)
    0,0
    1,0
    2,0
    3,0
    4,0
    5,0
    6,0
    7,0
    8,0
    9,1000000000
    10,0
    11,0
    12,0
    13,0
    14,0
    15,0
    16,0
    17,0
    18,0
    19,0
  by: [f5b37f8]
  series:
    - [DUT (ns), 20, 1, 50000000, 223606798, 0, 1000000000]
- name: a whole second in a titled log is not hidden, and gets a hint
  as: analyze
  text: |
    # TI board, time interval: 1 s
    t,TI offset_s
    0,0.999999997
    1,0.999999997
  by: [f5b37f8]
  series:
    - [TI offset_s, 2, 1, 999999997, 0, 999999997, 999999997]
- name: a whole second in a bare column is not hidden, and gets a hint
  as: analyze
  text: |
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
    0.999999997
  by: [f5b37f8]
  series:
    - [phase, 20, 1, 999999997, 0, 999999997, 999999997]
- name: a whole second in a missed pulse is not hidden, and gets a hint
  as: analyze
  text: |
    # time interval
    0.000000005
    0.999999997
    1.000000005
    0.000000005
  by: [f5b37f8]
  series:
    - [time interval, 4, 1, 500000003, 577350267, 5, 1000000010]
- name: minutes and seconds with tenths go on past each hour
  as: analyze
  text: |
    Time,TE (ns)
    50:00.0,1
    50:10.0,1
    50:20.0,1
    50:30.0,1
    50:40.0,1
    50:50.0,1
    51:00.0,1
    51:10.0,1
    51:20.0,1
    51:30.0,1
    51:40.0,1
  by: [f5b37f8]
  series:
    - [TE (ns), 11, 10, 1, 0, 1, 1]
- name: minutes and seconds named by the heading go on past each hour
  as: analyze
  text: |
    Time (mm:ss),TE (ns)
    50:00,1
    50:10,1
    50:20,1
    50:30,1
    50:40,1
    50:50,1
    51:00,1
    51:10,1
    51:20,1
    51:30,1
    51:40,1
  by: [f5b37f8]
  series:
    - [TE (ns), 11, 10, 1, 0, 1, 1]
- name: minutes and seconds beside a date go on past each hour
  as: analyze
  text: |
    Date,Time,TE (ns)
    2025-01-20,50:00.0,1
    2025-01-20,50:10.0,1
    2025-01-20,50:20.0,1
    2025-01-20,50:30.0,1
    2025-01-20,50:40.0,1
    2025-01-20,50:50.0,1
    2025-01-20,51:00.0,1
    2025-01-20,51:10.0,1
    2025-01-20,51:20.0,1
    2025-01-20,51:30.0,1
    2025-01-20,51:40.0,1
  by: [f5b37f8]
  series:
    - [TE (ns), 11, 10, 1, 0, 1, 1]
- name: minutes and seconds with the newest first go on past each hour
  as: analyze
  text: |
    Time,TE (ns)
    43:20.0,1
    43:10.0,1
    43:00.0,1
    42:50.0,1
    42:40.0,1
    42:30.0,1
    42:20.0,1
    42:10.0,1
    42:00.0,1
    41:50.0,1
    41:40.0,1
  by: [f5b37f8]
  series:
    - [TE (ns), 11, 10, 1, 0, 1, 1]
- name: minutes and seconds a quarter of an hour apart go on past each hour
  as: analyze
  text: |
    Time,TE (ns)
    50:00.0,1
    05:00.0,1
    20:00.0,1
    35:00.0,1
    50:00.0,1
    05:00.0,1
    20:00.0,1
    35:00.0,1
    50:00.0,1
    05:00.0,1
    20:00.0,1
  by: [f5b37f8]
  series:
    - [TE (ns), 11, 900, 1, 0, 1, 1]
- name: times like 90.5
  as: temperature-trace
  text: |
    time,T
    0,20
    90.5,21.5
    181,23
  by: [21994d4, f5b37f8]
  timesS: [0, 90.5, 181]
  values: [20, 21.5, 23]
- name: times like 90.5, with no heading
  as: temperature-trace
  text: |
    0	20
    90.5	21.5
    181	23
  by: [21994d4, f5b37f8]
  timesS: [0, 90.5, 181]
  values: [20, 21.5, 23]
- name: times like 1736496060
  as: temperature-trace
  text: |
    time,T
    1736496000,20
    1736496060,21.5
    1736496120,23
  by: [21994d4, f5b37f8]
  timesS: [0, 60, 120]
  values: [20, 21.5, 23]
- name: times like 1736496060, with no heading
  as: temperature-trace
  text: |
    1736496000	20
    1736496060	21.5
    1736496120	23
  by: [21994d4, f5b37f8]
  timesS: [0, 60, 120]
  values: [20, 21.5, 23]
- name: times like 1736496060000000
  as: temperature-trace
  text: |
    time,T
    1736496000000000,20
    1736496060000000,21.5
    1736496120000000,23
  by: [f5b37f8]
  timesS: [0, 60, 120]
  values: [20, 21.5, 23]
- name: times like 1736496060000000, with no heading
  as: temperature-trace
  text: |
    1736496000000000	20
    1736496060000000	21.5
    1736496120000000	23
  by: [f5b37f8]
  timesS: [0, 60, 120]
  values: [20, 21.5, 23]
- name: times like 2025-01-20T13:01:00+01:00
  as: temperature-trace
  text: |
    time,T
    2025-01-20T13:00:00+01:00,20
    2025-01-20T13:01:00+01:00,21.5
    2025-01-20T13:02:00+01:00,23
  by: [21994d4, f5b37f8]
  timesS: [0, 60, 120]
  values: [20, 21.5, 23]
- name: times like 2025-01-20T13:01:00+01:00, with no heading
  as: temperature-trace
  text: |
    2025-01-20T13:00:00+01:00	20
    2025-01-20T13:01:00+01:00	21.5
    2025-01-20T13:02:00+01:00	23
  by: [21994d4, f5b37f8]
  timesS: [0, 60, 120]
  values: [20, 21.5, 23]
- name: times like 01/20/25 01:01:00 PM
  as: temperature-trace
  text: |
    time,T
    01/20/25 01:00:00 PM,20
    01/20/25 01:01:00 PM,21.5
    01/20/25 01:02:00 PM,23
  by: [f5b37f8]
  timesS: [0, 60, 120]
  values: [20, 21.5, 23]
- name: times like 01/20/25 01:01:00 PM, with no heading
  as: temperature-trace
  text: |
    01/20/25 01:00:00 PM	20
    01/20/25 01:01:00 PM	21.5
    01/20/25 01:02:00 PM	23
  by: [f5b37f8]
  timesS: [0, 60, 120]
  values: [20, 21.5, 23]
- name: times like 20.01.2025 13:01
  as: temperature-trace
  text: |
    time,T
    20.01.2025 13:00,20
    20.01.2025 13:01,21.5
    20.01.2025 13:02,23
  by: [21994d4, f5b37f8]
  timesS: [0, 60, 120]
  values: [20, 21.5, 23]
- name: times like 20.01.2025 13:01, with no heading
  as: temperature-trace
  text: |
    20.01.2025 13:00	20
    20.01.2025 13:01	21.5
    20.01.2025 13:02	23
  by: [21994d4, f5b37f8]
  timesS: [0, 60, 120]
  values: [20, 21.5, 23]
- name: times like 20-Jan-2025 13:01:00
  as: temperature-trace
  text: |
    time,T
    20-Jan-2025 13:00:00,20
    20-Jan-2025 13:01:00,21.5
    20-Jan-2025 13:02:00,23
  by: [f5b37f8]
  timesS: [0, 60, 120]
  values: [20, 21.5, 23]
- name: times like 20-Jan-2025 13:01:00, with no heading
  as: temperature-trace
  text: |
    20-Jan-2025 13:00:00	20
    20-Jan-2025 13:01:00	21.5
    20-Jan-2025 13:02:00	23
  by: [f5b37f8]
  timesS: [0, 60, 120]
  values: [20, 21.5, 23]
- name: times like Jan 20 13:01:00
  as: temperature-trace
  text: |
    time,T
    Jan 20 13:00:00,20
    Jan 20 13:01:00,21.5
    Jan 20 13:02:00,23
  by: [f5b37f8]
  timesS: [0, 60, 120]
  values: [20, 21.5, 23]
- name: times like Jan 20 13:01:00, with no heading
  as: temperature-trace
  text: |
    Jan 20 13:00:00	20
    Jan 20 13:01:00	21.5
    Jan 20 13:02:00	23
  by: [f5b37f8]
  timesS: [0, 60, 120]
  values: [20, 21.5, 23]
- name: times like 20250120130100
  as: temperature-trace
  text: |
    time,T
    20250120130000,20
    20250120130100,21.5
    20250120130200,23
  by: [f5b37f8]
  timesS: [0, 60, 120]
  values: [20, 21.5, 23]
- name: times like 20250120130100, with no heading
  as: temperature-trace
  text: |
    20250120130000	20
    20250120130100	21.5
    20250120130200	23
  by: [f5b37f8]
  timesS: [0, 60, 120]
  values: [20, 21.5, 23]
- name: times like 13:01:00
  as: temperature-trace
  text: |
    time,T
    13:00:00,20
    13:01:00,21.5
    13:02:00,23
  by: [21994d4, f5b37f8]
  timesS: [0, 60, 120]
  values: [20, 21.5, 23]
- name: times like 13:01:00, with no heading
  as: temperature-trace
  text: |
    13:00:00	20
    13:01:00	21.5
    13:02:00	23
  by: [21994d4, f5b37f8]
  timesS: [0, 60, 120]
  values: [20, 21.5, 23]
- name: times like 1 days 02:01:00
  as: temperature-trace
  text: |
    time,T
    1 days 02:00:00,20
    1 days 02:01:00,21.5
    1 days 02:02:00,23
  by: [f5b37f8]
  timesS: [0, 60, 120]
  values: [20, 21.5, 23]
- name: times like 1 days 02:01:00, with no heading
  as: temperature-trace
  text: |
    1 days 02:00:00	20
    1 days 02:01:00	21.5
    1 days 02:02:00	23
  by: [f5b37f8]
  timesS: [0, 60, 120]
  values: [20, 21.5, 23]
- name: times like 00:00.0
  as: temperature-trace
  text: |
    time,T
    59:59.0,20
    00:00.0,21.5
    00:01.0,23
  by: [f5b37f8]
  timesS: [0, 1, 2]
  values: [20, 21.5, 23]
- name: times like 00:00.0, with no heading
  as: temperature-trace
  text: |
    59:59.0	20
    00:00.0	21.5
    00:01.0	23
  by: [f5b37f8]
  timesS: [0, 1, 2]
  values: [20, 21.5, 23]
- name: times like 2024-02-01 12:00:00
  as: temperature-trace
  text: |
    time,T
    2024-01-31 12:00:00,20
    2024-02-01 12:00:00,21.5
    2024-02-02 12:00:00,23
  by: [21994d4, f5b37f8]
  timesS: [0, 86400, 172800]
  values: [20, 21.5, 23]
- name: times like 2024-02-01 12:00:00, with no heading
  as: temperature-trace
  text: |
    2024-01-31 12:00:00	20
    2024-02-01 12:00:00	21.5
    2024-02-02 12:00:00	23
  by: [21994d4, f5b37f8]
  timesS: [0, 86400, 172800]
  values: [20, 21.5, 23]
- name: times like 2024/01/31 12:30
  as: temperature-trace
  text: |
    time,T
    2024/01/31 12:00,20
    2024/01/31 12:30,21.5
    2024/01/31 13:00,23
  by: [21994d4, f5b37f8]
  timesS: [0, 1800, 3600]
  values: [20, 21.5, 23]
- name: times like 2024/01/31 12:30, with no heading
  as: temperature-trace
  text: |
    2024/01/31 12:00	20
    2024/01/31 12:30	21.5
    2024/01/31 13:00	23
  by: [21994d4, f5b37f8]
  timesS: [0, 1800, 3600]
  values: [20, 21.5, 23]
- name: times like 2024-02-01
  as: temperature-trace
  text: |
    time,T
    2024-01-31,20
    2024-02-01,21.5
    2024-02-02,23
  by: [21994d4, f5b37f8]
  timesS: [0, 86400, 172800]
  values: [20, 21.5, 23]
- name: times like 2024-02-01, with no heading
  as: temperature-trace
  text: |
    2024-01-31	20
    2024-02-01	21.5
    2024-02-02	23
  by: [21994d4, f5b37f8]
  timesS: [0, 86400, 172800]
  values: [20, 21.5, 23]
- name: times like 30:00:00
  as: temperature-trace
  text: |
    time,T
    0:00:00,20
    30:00:00,21.5
    160:00:00,23
  by: [21994d4, f5b37f8]
  timesS: [0, 108000, 576000]
  values: [20, 21.5, 23]
- name: times like 30:00:00, with no heading
  as: temperature-trace
  text: |
    0:00:00	20
    30:00:00	21.5
    160:00:00	23
  by: [21994d4, f5b37f8]
  timesS: [0, 108000, 576000]
  values: [20, 21.5, 23]
- name: times like 13:00:00
  as: temperature-trace
  text: |
    time,T
    0:00:00,20
    13:00:00,21.5
    26:00:00,23
  by: [21994d4, f5b37f8]
  timesS: [0, 46800, 93600]
  values: [20, 21.5, 23]
- name: times like 13:00:00, with no heading
  as: temperature-trace
  text: |
    0:00:00	20
    13:00:00	21.5
    26:00:00	23
  by: [21994d4, f5b37f8]
  timesS: [0, 46800, 93600]
  values: [20, 21.5, 23]
- name: times like 0:00:00.5
  as: temperature-trace
  text: |
    time,T
    0:00:00.25,20
    0:00:00.5,21.5
    0:00:01,23
  by: [21994d4, f5b37f8]
  timesS: [0, 0.25, 0.75]
  values: [20, 21.5, 23]
- name: times like 0:00:00.5, with no heading
  as: temperature-trace
  text: |
    0:00:00.25	20
    0:00:00.5	21.5
    0:00:01	23
  by: [21994d4, f5b37f8]
  timesS: [0, 0.25, 0.75]
  values: [20, 21.5, 23]
- name: times like 0
  as: temperature-trace
  text: |
    time,T
    -60,20
    0,21.5
    60,23
  by: [21994d4, f5b37f8]
  timesS: [0, 60, 120]
  values: [20, 21.5, 23]
- name: times like 0, with no heading
  as: temperature-trace
  text: |
    -60	20
    0	21.5
    60	23
  by: [21994d4, f5b37f8]
  timesS: [0, 60, 120]
  values: [20, 21.5, 23]
- name: times like 1e2
  as: temperature-trace
  text: |
    time,T
    1e1,20
    1e2,21.5
    1e3,23
  by: [21994d4, f5b37f8]
  timesS: [0, 90, 990]
  values: [20, 21.5, 23]
- name: times like 1e2, with no heading
  as: temperature-trace
  text: |
    1e1	20
    1e2	21.5
    1e3	23
  by: [21994d4, f5b37f8]
  timesS: [0, 90, 990]
  values: [20, 21.5, 23]
- name: times like 0100
  as: temperature-trace
  text: |
    time,T
    0000,20
    0100,21.5
    0200,23
  by: [21994d4, f5b37f8]
  timesS: [0, 100, 200]
  values: [20, 21.5, 23]
- name: times like 0100, with no heading
  as: temperature-trace
  text: |
    0000	20
    0100	21.5
    0200	23
  by: [21994d4, f5b37f8]
  timesS: [0, 100, 200]
  values: [20, 21.5, 23]
- name: times like 000100
  as: temperature-trace
  text: |
    time,T
    000000,20
    000100,21.5
    000200,23
  by: [21994d4, f5b37f8]
  timesS: [0, 100, 200]
  values: [20, 21.5, 23]
- name: times like 000100, with no heading
  as: temperature-trace
  text: |
    000000	20
    000100	21.5
    000200	23
  by: [21994d4, f5b37f8]
  timesS: [0, 100, 200]
  values: [20, 21.5, 23]
- name: times like 2024-01-31 12:00:00 +0000
  as: temperature-trace
  text: |
    time,T
    2024-01-31 12:00:00 +0100,20
    2024-01-31 12:00:00 +0000,21.5
    2024-01-31 13:00:00 Z,23
  by: [21994d4, f5b37f8]
  timesS: [0, 3600, 7200]
  values: [20, 21.5, 23]
- name: times like 2024-01-31 12:00:00 +0000, with no heading
  as: temperature-trace
  text: |
    2024-01-31 12:00:00 +0100	20
    2024-01-31 12:00:00 +0000	21.5
    2024-01-31 13:00:00 Z	23
  by: [21994d4, f5b37f8]
  timesS: [0, 3600, 7200]
  values: [20, 21.5, 23]
- name: times like 2024-01-31T12:01Z
  as: temperature-trace
  text: |
    time,T
    2024-01-31T12:00Z,20
    2024-01-31T12:01Z,21.5
    2024-01-31T12:02Z,23
  by: [21994d4, f5b37f8]
  timesS: [0, 60, 120]
  values: [20, 21.5, 23]
- name: times like 2024-01-31T12:01Z, with no heading
  as: temperature-trace
  text: |
    2024-01-31T12:00Z	20
    2024-01-31T12:01Z	21.5
    2024-01-31T12:02Z	23
  by: [21994d4, f5b37f8]
  timesS: [0, 60, 120]
  values: [20, 21.5, 23]
- name: times like 0.5
  as: temperature-trace
  text: |
    time,T
    0.25,20
    0.5,21.5
    0.75,23
  by: [21994d4, f5b37f8]
  timesS: [0, 0.25, 0.5]
  values: [20, 21.5, 23]
- name: times like 0.5, with no heading
  as: temperature-trace
  text: |
    0.25	20
    0.5	21.5
    0.75	23
  by: [21994d4, f5b37f8]
  timesS: [0, 0.25, 0.5]
  values: [20, 21.5, 23]
- name: times like 0.25
  as: temperature-trace
  text: |
    time,T
    0.125,20
    0.25,21.5
    0.375,23
  by: [21994d4, f5b37f8]
  timesS: [0, 0.125, 0.25]
  values: [20, 21.5, 23]
- name: times like 0.25, with no heading
  as: temperature-trace
  text: |
    0.125	20
    0.25	21.5
    0.375	23
  by: [21994d4, f5b37f8]
  timesS: [0, 0.125, 0.25]
  values: [20, 21.5, 23]
- name: times like 1'000
  as: temperature-trace
  text: |
    time,T
    0,20
    1'000,21.5
    2'000,23
  by: [21994d4, f5b37f8]
  timesS: [0, 1000, 2000]
  values: [20, 21.5, 23]
- name: times like 1'000, with no heading
  as: temperature-trace
  text: |
    0	20
    1'000	21.5
    2'000	23
  by: [21994d4, f5b37f8]
  timesS: [0, 1000, 2000]
  values: [20, 21.5, 23]
- name: times like 1 000
  as: temperature-trace
  text: |
    time,T
    0,20
    1 000,21.5
    2 000,23
  by: [21994d4, f5b37f8]
  timesS: [0, 1000, 2000]
  values: [20, 21.5, 23]
- name: times like 1 000, with no heading
  as: temperature-trace
  text: |
    0	20
    1 000	21.5
    2 000	23
  by: [21994d4, f5b37f8]
  timesS: [0, 1000, 2000]
  values: [20, 21.5, 23]
- name: times like 2460001
  as: temperature-trace
  text: |
    time,T
    2460000,20
    2460001,21.5
    2460002,23
  by: [21994d4, f5b37f8]
  timesS: [0, 1, 2]
  values: [20, 21.5, 23]
- name: times like 2460001, with no heading
  as: temperature-trace
  text: |
    2460000	20
    2460001	21.5
    2460002	23
  by: [21994d4, f5b37f8]
  timesS: [0, 1, 2]
  values: [20, 21.5, 23]
- name: times like 20000010
  as: temperature-trace
  text: |
    time,T
    20000000,20
    20000010,21.5
    20000020,23
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [20, 21.5, 23]
- name: times like 20000010, with no heading
  as: temperature-trace
  text: |
    20000000	20
    20000010	21.5
    20000020	23
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [20, 21.5, 23]
- name: times like 150
  as: temperature-trace
  text: |
    time,T
    100,20
    150,21.5
    200,23
  by: [21994d4, f5b37f8]
  timesS: [0, 50, 100]
  values: [20, 21.5, 23]
- name: times like 150, with no heading
  as: temperature-trace
  text: |
    100	20
    150	21.5
    200	23
  by: [21994d4, f5b37f8]
  timesS: [0, 50, 100]
  values: [20, 21.5, 23]
- name: times headed time (ms)
  as: temperature-trace
  text: |
    time (ms),T
    0,20
    2,21.5
    5,23
  by: [21994d4, f5b37f8]
  timesS: [0, 0.002, 0.005]
  values: [20, 21.5, 23]
- name: times headed time_us
  as: temperature-trace
  text: |
    time_us,T
    0,20
    2,21.5
    5,23
  by: [21994d4, f5b37f8]
  timesS: [0, 0.000002, 0.000005]
  values: [20, 21.5, 23]
- name: times headed t [ns]
  as: temperature-trace
  text: |
    t [ns],T
    0,20
    2,21.5
    5,23
  by: [21994d4, f5b37f8]
  timesS: [0, 2e-9, 5e-9]
  values: [20, 21.5, 23]
- name: times headed Elapsed minutes
  as: temperature-trace
  text: |
    Elapsed minutes,T
    0,20
    2,21.5
    5,23
  by: [21994d4, f5b37f8]
  timesS: [0, 120, 300]
  values: [20, 21.5, 23]
- name: times headed hours
  as: temperature-trace
  text: |
    hours,T
    0,20
    2,21.5
    5,23
  by: [21994d4, f5b37f8]
  timesS: [0, 7200, 18000]
  values: [20, 21.5, 23]
- name: times headed Days
  as: temperature-trace
  text: |
    Days,T
    0,20
    2,21.5
    5,23
  by: [21994d4, f5b37f8]
  timesS: [0, 172800, 432000]
  values: [20, 21.5, 23]
- name: times headed Zeit [h]
  as: temperature-trace
  text: |
    Zeit [h],T
    0,20
    2,21.5
    5,23
  by: [21994d4, f5b37f8]
  timesS: [0, 7200, 18000]
  values: [20, 21.5, 23]
- name: times headed timeSec
  as: temperature-trace
  text: |
    timeSec,T
    0,20
    2,21.5
    5,23
  by: [21994d4, f5b37f8]
  timesS: [0, 2, 5]
  values: [20, 21.5, 23]
- name: times headed ms
  as: temperature-trace
  text: |
    ms,T
    0,20
    2,21.5
    5,23
  by: [21994d4, f5b37f8]
  timesS: [0, 0.002, 0.005]
  values: [20, 21.5, 23]
- name: times headed x
  as: temperature-trace
  text: |
    x,T
    0,20
    2,21.5
    5,23
  by: [21994d4, f5b37f8]
  timesS: [0, 2, 5]
  values: [20, 21.5, 23]
- name: times headed Time (hours since start)
  as: temperature-trace
  text: |
    Time (hours since start),T
    0,20
    2,21.5
    5,23
  by: [21994d4, f5b37f8]
  timesS: [0, 7200, 18000]
  values: [20, 21.5, 23]
- name: times headed time/min
  as: temperature-trace
  text: |
    time/min,T
    0,20
    2,21.5
    5,23
  by: [21994d4, f5b37f8]
  timesS: [0, 120, 300]
  values: [20, 21.5, 23]
- name: times headed runtime_h
  as: temperature-trace
  text: |
    runtime_h,T
    0,20
    2,21.5
    5,23
  by: [21994d4, f5b37f8]
  timesS: [0, 7200, 18000]
  values: [20, 21.5, 23]
- name: times headed Duration (min)
  as: temperature-trace
  text: |
    Duration (min),T
    0,20
    2,21.5
    5,23
  by: [21994d4, f5b37f8]
  timesS: [0, 120, 300]
  values: [20, 21.5, 23]
- name: times headed millis
  as: temperature-trace
  text: |
    millis,T
    0,20
    2,21.5
    5,23
  by: [21994d4, f5b37f8]
  timesS: [0, 0.002, 0.005]
  values: [20, 21.5, 23]
- name: times headed age_d
  as: temperature-trace
  text: |
    age_d,T
    0,20
    2,21.5
    5,23
  by: [21994d4, f5b37f8]
  timesS: [0, 172800, 432000]
  values: [20, 21.5, 23]
- name: times headed Time 1 (s)
  as: temperature-trace
  text: |
    Time 1 (s),T
    0,20
    2,21.5
    5,23
  by: [21994d4, f5b37f8]
  timesS: [0, 2, 5]
  values: [20, 21.5, 23]
- name: times headed time2_ms
  as: temperature-trace
  text: |
    time2_ms,T
    0,20
    2,21.5
    5,23
  by: [21994d4, f5b37f8]
  timesS: [0, 0.002, 0.005]
  values: [20, 21.5, 23]
- name: times headed Time in ms
  as: temperature-trace
  text: |
    Time in ms,T
    0,20
    2,21.5
    5,23
  by: [21994d4, f5b37f8]
  timesS: [0, 0.002, 0.005]
  values: [20, 21.5, 23]
- name: times headed Minutes of test
  as: temperature-trace
  text: |
    Minutes of test,T
    0,20
    2,21.5
    5,23
  by: [21994d4, f5b37f8]
  timesS: [0, 120, 300]
  values: [20, 21.5, 23]
- name: times headed hour of day
  as: temperature-trace
  text: |
    hour of day,T
    0,20
    2,21.5
    5,23
  by: [f5b37f8]
  timesS: [0, 7200, 18000]
  values: [20, 21.5, 23]
- name: times headed time of day h
  as: temperature-trace
  text: |
    time of day h,T
    0,20
    2,21.5
    5,23
  by: [21994d4, f5b37f8]
  timesS: [0, 7200, 18000]
  values: [20, 21.5, 23]
- name: times headed Step
  as: temperature-trace
  text: |
    Step,T
    0,20
    2,21.5
    5,23
  by: [21994d4, f5b37f8]
  timesS: [0, 2, 5]
  values: [20, 21.5, 23]
- name: times headed Time (1 s)
  as: temperature-trace
  text: |
    Time (1 s),T
    0,20
    2,21.5
    5,23
  by: [21994d4]
  timesS: [0, 2, 5]
  values: [20, 21.5, 23]
- name: times headed S
  as: temperature-trace
  text: |
    S,T
    0,20
    2,21.5
    5,23
  by: [21994d4, f5b37f8]
  timesS: [0, 2, 5]
  values: [20, 21.5, 23]
- name: times headed Time ms (ch 1)
  as: temperature-trace
  text: |
    Time ms (ch 1),T
    0,20
    2,21.5
    5,23
  by: [21994d4, f5b37f8]
  timesS: [0, 0.002, 0.005]
  values: [20, 21.5, 23]
- name: times headed sample time ms
  as: temperature-trace
  text: |
    sample time ms,T
    0,20
    2,21.5
    5,23
  by: [21994d4, f5b37f8]
  timesS: [0, 0.002, 0.005]
  values: [20, 21.5, 23]
- name: times headed ms since boot
  as: temperature-trace
  text: |
    ms since boot,T
    0,20
    2,21.5
    5,23
  by: [21994d4, f5b37f8]
  timesS: [0, 0.002, 0.005]
  values: [20, 21.5, 23]
- name: times headed Minute
  as: temperature-trace
  text: |
    Minute,T
    0,20
    2,21.5
    5,23
  by: [21994d4, f5b37f8]
  timesS: [0, 120, 300]
  values: [20, 21.5, 23]
- name: temperatures headed Temp (F)
  as: temperature-trace
  text: |
    time,Temp (F)
    0,70
    10,71.5
    20,73
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [21.1111111, 21.9444444, 22.7777778]
- name: temperatures headed Temp F
  as: temperature-trace
  text: |
    time,Temp F
    0,70
    10,71.5
    20,73
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [21.1111111, 21.9444444, 22.7777778]
- name: temperatures headed tempF
  as: temperature-trace
  text: |
    time,tempF
    0,70
    10,71.5
    20,73
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [21.1111111, 21.9444444, 22.7777778]
- name: temperatures headed T_K
  as: temperature-trace
  text: |
    time,T_K
    0,293
    10,294.5
    20,296
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [19.85, 21.35, 22.85]
- name: temperatures headed Kelvin
  as: temperature-trace
  text: |
    time,Kelvin
    0,293
    10,294.5
    20,296
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [19.85, 21.35, 22.85]
- name: temperatures headed deg F
  as: temperature-trace
  text: |
    time,deg F
    0,70
    10,71.5
    20,73
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [21.1111111, 21.9444444, 22.7777778]
- name: temperatures headed degF
  as: temperature-trace
  text: |
    time,degF
    0,70
    10,71.5
    20,73
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [21.1111111, 21.9444444, 22.7777778]
- name: temperatures headed Sensor F
  as: temperature-trace
  text: |
    time,Sensor F
    0,70
    10,71.5
    20,73
  by: [21994d4]
  timesS: [0, 10, 20]
  values: [21.1111111, 21.9444444, 22.7777778]
- name: temperatures headed sensor_f
  as: temperature-trace
  text: |
    time,sensor_f
    0,70
    10,71.5
    20,73
  by: [21994d4]
  timesS: [0, 10, 20]
  values: [21.1111111, 21.9444444, 22.7777778]
- name: temperatures headed Probe-K
  as: temperature-trace
  text: |
    time,Probe-K
    0,293
    10,294.5
    20,296
  by: [21994d4]
  timesS: [0, 10, 20]
  values: [19.85, 21.35, 22.85]
- name: temperatures headed Channel F
  as: temperature-trace
  text: |
    time,Channel F
    0,70
    10,71.5
    20,73
  by: [21994d4]
  timesS: [0, 10, 20]
  values: [21.1111111, 21.9444444, 22.7777778]
- name: temperatures headed ch_K
  as: temperature-trace
  text: |
    time,ch_K
    0,293
    10,294.5
    20,296
  by: [21994d4]
  timesS: [0, 10, 20]
  values: [19.85, 21.35, 22.85]
- name: temperatures headed Bench F
  as: temperature-trace
  text: |
    time,Bench F
    0,70
    10,71.5
    20,73
  by: [21994d4]
  timesS: [0, 10, 20]
  values: [21.1111111, 21.9444444, 22.7777778]
- name: temperatures headed bench_K
  as: temperature-trace
  text: |
    time,bench_K
    0,293
    10,294.5
    20,296
  by: [21994d4]
  timesS: [0, 10, 20]
  values: [19.85, 21.35, 22.85]
- name: temperatures headed Temp 1 F
  as: temperature-trace
  text: |
    time,Temp 1 F
    0,70
    10,71.5
    20,73
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [21.1111111, 21.9444444, 22.7777778]
- name: temperatures headed Temp1F
  as: temperature-trace
  text: |
    time,Temp1F
    0,70
    10,71.5
    20,73
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [21.1111111, 21.9444444, 22.7777778]
- name: temperatures headed T2_K
  as: temperature-trace
  text: |
    time,T2_K
    0,293
    10,294.5
    20,296
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [19.85, 21.35, 22.85]
- name: temperatures headed Temp 1F
  as: temperature-trace
  text: |
    time,Temp 1F
    0,70
    10,71.5
    20,73
  by: [21994d4]
  timesS: [0, 10, 20]
  values: [21.1111111, 21.9444444, 22.7777778]
- name: temperatures headed F
  as: temperature-trace
  text: |
    time,F
    0,70
    10,71.5
    20,73
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [21.1111111, 21.9444444, 22.7777778]
- name: temperatures headed K
  as: temperature-trace
  text: |
    time,K
    0,293
    10,294.5
    20,296
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [19.85, 21.35, 22.85]
- name: temperatures headed T/K
  as: temperature-trace
  text: |
    time,T/K
    0,293
    10,294.5
    20,296
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [19.85, 21.35, 22.85]
- name: temperatures headed Oven sensor K
  as: temperature-trace
  text: |
    time,Oven sensor K
    0,293
    10,294.5
    20,296
  by: [21994d4]
  timesS: [0, 10, 20]
  values: [19.85, 21.35, 22.85]
- name: temperatures headed Temp (K) avg
  as: temperature-trace
  text: |
    time,Temp (K) avg
    0,293
    10,294.5
    20,296
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [19.85, 21.35, 22.85]
- name: temperatures headed temp_F_1
  as: temperature-trace
  text: |
    time,temp_F_1
    0,70
    10,71.5
    20,73
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [21.1111111, 21.9444444, 22.7777778]
- name: temperatures headed F1 temp K
  as: temperature-trace
  text: |
    time,F1 temp K
    0,293
    10,294.5
    20,296
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [19.85, 21.35, 22.85]
- name: temperatures headed Temp of F
  as: temperature-trace
  text: |
    time,Temp of F
    0,70
    10,71.5
    20,73
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [21.1111111, 21.9444444, 22.7777778]
- name: temperatures headed Reading F
  as: temperature-trace
  text: |
    time,Reading F
    0,70
    10,71.5
    20,73
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [21.1111111, 21.9444444, 22.7777778]
- name: temperatures headed Min F
  as: temperature-trace
  text: |
    time,Min F
    0,70
    10,71.5
    20,73
  by: [21994d4]
  timesS: [0, 10, 20]
  values: [21.1111111, 21.9444444, 22.7777778]
- name: temperatures headed Max temp [F]
  as: temperature-trace
  text: |
    time,Max temp [F]
    0,70
    10,71.5
    20,73
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [21.1111111, 21.9444444, 22.7777778]
- name: temperatures headed Temp °F 2
  as: temperature-trace
  text: |
    time,Temp °F 2
    0,70
    10,71.5
    20,73
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [21.1111111, 21.9444444, 22.7777778]
- name: degrees Celsius headed Type K
  as: temperature-trace
  text: |
    time;Type K
    0;20
    10;21
    20;23
  by: [f5b37f8]
  timesS: [0, 10, 20]
  values: [20, 21, 23]
- name: degrees Celsius headed K-type
  as: temperature-trace
  text: |
    time;K-type
    0;20
    10;21
    20;23
  by: [f5b37f8]
  timesS: [0, 10, 20]
  values: [20, 21, 23]
- name: degrees Celsius headed Probe K
  as: temperature-trace
  text: |
    time;Probe K
    0;20
    10;21
    20;23
  by: [f5b37f8]
  timesS: [0, 10, 20]
  values: [20, 21, 23]
- name: degrees Celsius headed Probe C
  as: temperature-trace
  text: |
    time;Probe C
    0;20
    10;21
    20;23
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [20, 21, 23]
- name: degrees Celsius headed Temp (C), probe F
  as: temperature-trace
  text: |
    time;Temp (C), probe F
    0;20
    10;21
    20;23
  by: [f5b37f8]
  timesS: [0, 10, 20]
  values: [20, 21, 23]
- name: degrees Celsius headed Reading
  as: temperature-trace
  text: |
    time;Reading
    0;20
    10;21
    20;23
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [20, 21, 23]
- name: degrees Celsius headed Sample
  as: temperature-trace
  text: |
    time;Sample
    0;20
    10;21
    20;23
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [20, 21, 23]
- name: degrees Celsius headed probe
  as: temperature-trace
  text: |
    time;probe
    0;20
    10;21
    20;23
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [20, 21, 23]
- name: degrees Celsius headed Min
  as: temperature-trace
  text: |
    time;Min
    0;20
    10;21
    20;23
  by: [21994d4]
  timesS: [0, 10, 20]
  values: [20, 21, 23]
- name: degrees Celsius headed H
  as: temperature-trace
  text: |
    time;H
    0;20
    10;21
    20;23
  by: [21994d4]
  timesS: [0, 10, 20]
  values: [20, 21, 23]
- name: degrees Celsius headed DUT
  as: temperature-trace
  text: |
    time;DUT
    0;20
    10;21
    20;23
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [20, 21, 23]
- name: degrees Celsius headed Setpoint
  as: temperature-trace
  text: |
    time;Setpoint
    0;20
    10;21
    20;23
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [20, 21, 23]
- name: degrees Celsius headed Update
  as: temperature-trace
  text: |
    time;Update
    0;20
    10;21
    20;23
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [20, 21, 23]
- name: degrees Celsius headed Day temp
  as: temperature-trace
  text: |
    time;Day temp
    0;20
    10;21
    20;23
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [20, 21, 23]
- name: degrees Celsius headed value
  as: temperature-trace
  text: |
    time;value
    0;20
    10;21
    20;23
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [20, 21, 23]
- name: sensors named by letters
  as: temperature-trace
  keys: { column: Sensor F }
  text: |
    time,Sensor E,Sensor F
    0,20,21
    10,22,23
  by: [f5b37f8]
  timesS: [0, 10]
  values: [21, 23]
- name: frequencies headed ppm
  as: frequency-trace
  text: |
    time,ppm
    0,1
    10,2
    20,3
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [1, 2, 3]
- name: frequencies headed offset_ppb
  as: frequency-trace
  text: |
    time,offset_ppb
    0,1
    10,2
    20,3
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [0.001, 0.002, 0.003]
- name: frequencies headed y (fraction)
  as: frequency-trace
  text: |
    time,y (fraction)
    0,0.000001
    10,0.000002
    20,0.000003
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [1, 2, 3]
- name: frequencies headed Fractional frequency
  as: frequency-trace
  text: |
    time,Fractional frequency
    0,0.000001
    10,0.000002
    20,0.000003
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [1, 2, 3]
- name: frequencies headed ffo [ppb]
  as: frequency-trace
  text: |
    time,ffo [ppb]
    0,1
    10,2
    20,3
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [0.001, 0.002, 0.003]
- name: frequencies headed df/f (ppm)
  as: frequency-trace
  text: |
    time,df/f (ppm)
    0,1
    10,2
    20,3
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [1, 2, 3]
- name: frequencies headed Offset at 10 MHz (ppb)
  as: frequency-trace
  text: |
    time,Offset at 10 MHz (ppb)
    0,1
    10,2
    20,3
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [0.001, 0.002, 0.003]
- name: frequencies headed ppm/C
  as: frequency-trace
  text: |
    time,ppm/C
    0,1
    10,2
    20,3
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [1, 2, 3]
- name: frequencies headed freq 1ppm
  as: frequency-trace
  text: |
    time,freq 1ppm
    0,1
    10,2
    20,3
  by: [21994d4]
  timesS: [0, 10, 20]
  values: [1, 2, 3]
- name: frequencies headed osc2ppb
  as: frequency-trace
  text: |
    time,osc2ppb
    0,1
    10,2
    20,3
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [0.001, 0.002, 0.003]
- name: frequencies headed offset ppb per unit
  as: frequency-trace
  text: |
    time,offset ppb per unit
    0,1
    10,2
    20,3
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [0.001, 0.002, 0.003]
- name: bars
  as: temperature-trace
  text: |
    t|T
    0|20
    10|21.5
    20|23
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [20, 21.5, 23]
- name: a Markdown table
  as: temperature-trace
  text: |
    | t | T |
    |---|---|
    | 0 | 20 |
    | 10 | 21 |
  by: [21994d4, f5b37f8]
  timesS: [0, 10]
  values: [20, 21]
- name: seconds in ones, and a rising column
  as: temperature-trace
  keys: { column: 3 }
  text: |
    0,1.5,50
    1,2.5,51
    2,3.75,52
  by: [21994d4]
  timesS: [0, 1, 2]
  values: [50, 51, 52]
- name: seconds in ones, and the middle column
  as: temperature-trace
  keys: { column: 2 }
  text: |
    0,20,50
    1,21,51
    2,22,52
  by: [21994d4, f5b37f8]
  timesS: [0, 1, 2]
  values: [20, 21, 22]
- name: minutes in ones, and a rising column
  as: temperature-trace
  keys: { column: 3, timeUnit: min }
  text: |
    0 20 50
    1 30 51
    2 40 52
  by: [21994d4]
  timesS: [0, 60, 120]
  values: [50, 51, 52]
- name: seconds in ones under other headings
  as: temperature-trace
  keys: { column: b }
  text: |
    x,a,b
    0,20,50
    1,21,51
    2,22,52
  by: [21994d4, f5b37f8]
  timesS: [0, 1, 2]
  values: [50, 51, 52]
- name: a row number before seconds from zero
  as: temperature-trace
  keys: { column: 3 }
  text: |
    1,0,25
    2,90,26
    3,1200,27
  by: [f5b37f8]
  timesS: [0, 90, 1200]
  values: [25, 26, 27]
- name: a row number before epoch seconds
  as: temperature-trace
  keys: { column: 3 }
  text: |
    1,1736496000,25
    2,1736496090,26
    3,1736496180,27
  by: [f5b37f8]
  timesS: [0, 90, 180]
  values: [25, 26, 27]
- name: a row number before even seconds
  as: temperature-trace
  text: |
    1,60,25
    2,120,26
    3,180,27
  by: [f5b37f8]
  timesS: [0, 60, 120]
  values: [25, 26, 27]
- name: days in ones, and another column
  as: temperature-trace
  keys: { column: 3, timeUnit: d }
  text: |
    0 20 50
    1 30 51
    2 40 52
  by: [21994d4]
  timesS: [0, 86400, 172800]
  values: [50, 51, 52]
- name: hours beside a column headed min
  as: temperature-trace
  keys: { column: max }
  text: |
    hours,min,max
    0,18,25
    1,19,26
    2,17,27
  by: [21994d4]
  timesS: [0, 3600, 7200]
  values: [25, 26, 27]
- name: days beside a column headed min
  as: temperature-trace
  keys: { column: max }
  text: |
    day,min,max
    0,18,25
    1,19,26
    2,17,27
  by: [21994d4]
  timesS: [0, 86400, 172800]
  values: [25, 26, 27]
- name: a date beside a column headed min
  as: temperature-trace
  keys: { column: max }
  text: |
    date,min,max
    2025-01-01,18,25
    2025-01-02,19,26
    2025-01-03,17,27
  by: [21994d4]
  timesS: [0, 86400, 172800]
  values: [25, 26, 27]
- name: a date, and two columns of readings
  as: temperature-trace
  keys: { column: 3 }
  text: |
    2025-01-01,18,25
    2025-01-02,19,26
    2025-01-03,17,27
  by: [21994d4, f5b37f8]
  timesS: [0, 86400, 172800]
  values: [25, 26, 27]
- name: a date, and a pressure
  as: temperature-trace
  keys: { column: 3 }
  text: |
    2025-01-01,1013,25
    2025-01-02,1009,26
    2025-01-03,1011,27
  by: [21994d4]
  timesS: [0, 86400, 172800]
  values: [25, 26, 27]
- name: a remark in the first row, and no line end
  as: temperature-trace
  keys: { column: Temp }
  text: |-
    t,Temp,note
    0,25,start
    60,26
    120,27
  by: [21994d4]
  timesS: [0, 60, 120]
  values: [25, 26, 27]
- name: remarks among spaces
  as: temperature-trace
  keys: { column: 2 }
  text: |
    0 25 start of test
    60 26
    120 27 door open
  by: [21994d4, f5b37f8]
  timesS: [0, 60, 120]
  values: [25, 26, 27]
- name: named phases
  as: temperature-trace
  text: |
    time,name,temp
    0,ramp,20
    60,ramp,30
    120,soak,40
    180,soak,40
  by: [21994d4]
  timesS: [0, 60, 120, 180]
  values: [20, 30, 40, 40]
- name: a place that changes
  as: temperature-trace
  text: |
    time,location,temp
    0,lab,20
    60,lab,21
    120,oven,40
  by: [21994d4]
  timesS: [0, 60, 120]
  values: [20, 21, 40]
- name: a numbered probe
  as: temperature-trace
  keys: { column: probe }
  text: |
    time,probe,rh
    0,20,40
    10,21,41
    20,23,42
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [20, 21, 23]
- name: a numbered probe beside the column
  as: temperature-trace
  text: |
    time,probe,temp
    0,20,40
    10,21,41
    20,23,42
  by: [21994d4]
  timesS: [0, 10, 20]
  values: [40, 41, 42]
- name: a profile that starts with a step
  as: temperature-trace
  text: |
    0,20
    0,80
    10,80
    10,20
  by: [21994d4]
  timesS: [0, 0, 10, 10]
  values: [20, 80, 80, 20]
- name: a title with a unit of time
  as: temperature-trace
  text: |
    Logged in minutes 5 to 9
    time_s,T
    0,20
    60,21
  by: [21994d4, f5b37f8]
  timesS: [0, 60]
  values: [20, 21]
- name: a title with a unit in brackets
  as: temperature-trace
  text: |
    Oven (F)
    t,T (C)
    0,20
    60,21
  by: [21994d4, f5b37f8]
  timesS: [0, 60]
  values: [20, 21]
- name: a title with an underscore
  as: temperature-trace
  text: |
    # run_d
    0,20
    60,21
  by: [21994d4]
  timesS: [0, 60]
  values: [20, 21]
- name: a heading with a number
  as: temperature-trace
  text: |
    time,25
    0,20
    60,21
  by: [f5b37f8]
  timesS: [0, 60]
  values: [20, 21]
- name: an elapsed time after stamps
  as: temperature-trace
  text: |
    time,uptime,T
    08:00:00,5,20
    08:01:00,65,21
  by: [f5b37f8]
  timesS: [0, 60]
  values: [20, 21]
- name: a second time
  as: temperature-trace
  text: |
    time_s,soak time (min),T
    0,0,20
    60,0,21
    120,1,22
  by: [f5b37f8]
  timesS: [0, 60, 120]
  values: [20, 21, 22]
- name: the reading before the time
  as: temperature-trace
  text: |
    temp,t
    20,0
    21,60
  by: [21994d4, f5b37f8]
  timesS: [0, 60]
  values: [20, 21]
- name: the reading before unnamed times
  as: temperature-trace
  text: |
    temp,x
    20,0
    21,60
  by: [21994d4, f5b37f8]
  timesS: [0, 60]
  values: [20, 21]
- name: a timeUnit beside clock times
  as: temperature-trace
  keys: { timeUnit: min }
  text: |
    t,T
    0:00:00,20
    0:10:00,21.5
    0:20:00,23
  by: [21994d4, f5b37f8]
  timesS: [0, 600, 1200]
  values: [20, 21.5, 23]
- name: a unit against the heading
  as: temperature-trace
  keys: { unit: F }
  text: |
    t,T (C)
    0,20
    10,21.5
    20,23
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [-6.66666667, -5.83333333, -5]
- name: a timeUnit against the heading
  as: temperature-trace
  keys: { timeUnit: h }
  text: |
    t (s),T
    0,20
    10,21.5
    20,23
  by: [21994d4, f5b37f8]
  timesS: [0, 36000, 72000]
  values: [20, 21.5, 23]
- name: an MJD with a timeUnit
  as: temperature-trace
  keys: { timeUnit: d }
  text: |
    60000,20
    60000.5,21.5
    60001,23
  by: [21994d4, f5b37f8]
  timesS: [0, 43200, 86400]
  values: [20, 21.5, 23]
- name: seconds of the day with a timeUnit
  as: temperature-trace
  keys: { timeUnit: s }
  text: |
    36000,20
    36010,21.5
    36020,23
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [20, 21.5, 23]
- name: seconds of the day, and a rising column
  as: temperature-trace
  keys: { timeUnit: s, column: 3 }
  text: |
    36000,1,20
    36010,2,21
    36020,3,22
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [20, 21, 22]
- name: a decimal point by key
  as: temperature-trace
  keys: { decimal: point }
  text: |
    t;T
    0;20.125
    10;21.250
  by: [21994d4, f5b37f8]
  timesS: [0, 10]
  values: [20.125, 21.25]
- name: whole numbers with no heading
  as: temperature-trace
  text: |
    0,20
    10,21
    20,22
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [20, 21, 22]
- name: three decimals in the times
  as: temperature-trace
  text: |
    0.000,20
    0.125,21
    0.250,22
  by: [21994d4, f5b37f8]
  timesS: [0, 0.125, 0.25]
  values: [20, 21, 22]
- name: three decimals and three digits
  as: temperature-trace
  text: |
    0.000,100
    0.125,101
    0.250,102
  by: [21994d4, f5b37f8]
  timesS: [0, 0.125, 0.25]
  values: [100, 101, 102]
- name: a column for each part of the date, and a name
  as: temperature-trace
  text: |
    Year Month Day T
    2025 1 30 20
    2025 1 31 21
    2025 2 1 22
  by: [f5b37f8]
  timesS: [0, 86400, 172800]
  values: [20, 21, 22]
- name: a date order by key
  as: temperature-trace
  keys: { dateOrder: mdy }
  text: |
    03.06.24 22:00:00,20
    03.07.24 22:00:00,21
  by: [f5b37f8]
  timesS: [0, 86400]
  values: [20, 21]
- name: a date order in the heading
  as: temperature-trace
  text: |
    Date (MM/DD/YYYY),T
    01/02/2025,20
    01/03/2025,21
  by: [f5b37f8]
  timesS: [0, 86400]
  values: [20, 21]
- name: dotted dates a day apart
  as: temperature-trace
  text: |
    Date;T
    01.02.2024;20
    02.02.2024;21
    03.02.2024;22
  by: [21994d4, f5b37f8]
  timesS: [0, 86400, 172800]
  values: [20, 21, 22]
- name: dotted dates a month apart
  as: temperature-trace
  text: |
    Date;T
    01.02.2024 08:00;20
    01.02.2024 09:00;21
    01.03.2024 08:00;22
  by: [21994d4, f5b37f8]
  timesS: [0, 3600, 2505600]
  values: [20, 21, 22]
- name: dotted short dates a day apart
  as: temperature-trace
  text: |
    Date;T
    01.02.24;20
    02.02.24;21
    03.02.24;22
  by: [f5b37f8]
  timesS: [0, 86400, 172800]
  values: [20, 21, 22]
- name: dotted short dates with a gap
  as: temperature-trace
  text: |
    Date;T
    01.02.24 08:00;20
    01.02.24 09:00;21
    02.02.24 08:00;22
  by: [f5b37f8]
  timesS: [0, 3600, 86400]
  values: [20, 21, 22]
- name: hours and minutes
  as: temperature-trace
  keys: { timeUnit: h }
  text: |
    t,T
    1:30,20
    1:45,21.5
    2:00,23
  by: [f5b37f8]
  timesS: [0, 900, 1800]
  values: [20, 21.5, 23]
- name: an interval over times that go back
  as: temperature-trace
  keys: { interval: 30min }
  text: |
    time,T
    2025-10-26 02:30:00,20
    2025-10-26 02:00:00,21
    2025-10-26 02:30:00,22
  by: [f5b37f8]
  timesS: [0, 1800, 3600]
  values: [20, 21, 22]
- name: a number for no reading
  as: temperature-trace
  text: |
    t,T
    0,20
    10,-99
    20,21
  by: [21994d4, f5b37f8]
  timesS: [0, 10, 20]
  values: [20, -99, 21]
- name: packed times with an interval
  as: temperature-trace
  keys: { interval: 30s }
  text: |
    time,T
    125930,20
    130000,21.5
    130030,23
  by: [f5b37f8]
  timesS: [0, 30, 60]
  values: [20, 21.5, 23]
- name: a scaled unit with a key
  as: temperature-trace
  keys: { timeUnit: d }
  text: |
    t [weeks],T
    0,20
    1,21.5
    2,23
  by: [21994d4, f5b37f8]
  timesS: [0, 86400, 172800]
  values: [20, 21.5, 23]
- name: kilohertz
  as: frequency-trace
  keys: { unit: kHz, nominalFrequency: 32.768kHz }
  text: |
    t,f
    0,32.768
    1,32.76801
    2,32.76802
  by: [f5b37f8]
  timesS: [0, 1, 2]
  values: [0, 0.305175781, 0.610351562]
- name: grouped digits
  as: frequency-trace
  keys: { interval: 1s, nominalFrequency: 10MHz }
  text: |
    10.000,000,010 MHz
    9.999,999,990 MHz
  by: [f5b37f8]
  timesS: [0, 1]
  values: [0.001, -0.001]
- name: a column headed TE (ps)
  as: analyze
  text: |
    time_s,TE (ps)
    0,3
    1,-1
    2,7
    3,2
  by: [f5b37f8]
  series:
    - [TE (ps), 4, 1, 0.00275, 0.00330403793, -0.001, 0.007]
- name: a column headed offset_ns
  as: analyze
  text: |
    time_s,offset_ns
    0,3
    1,-1
    2,7
    3,2
  by: [f5b37f8]
  series:
    - [offset_ns, 4, 1, 2.75, 3.30403793, -1, 7]
- name: a column headed Delay_Req TE (ns)
  as: analyze
  text: |
    time_s,Delay_Req TE (ns)
    0,3
    1,-1
    2,7
    3,2
  by: [f5b37f8]
  series:
    - [Delay_Req TE (ns), 4, 1, 2.75, 3.30403793, -1, 7]
- name: a column headed DUT 1PPS (ns)
  as: analyze
  text: |
    time_s,DUT 1PPS (ns)
    0,3
    1,-1
    2,7
    3,2
  by: [f5b37f8]
  series:
    - [DUT 1PPS (ns), 4, 1, 2.75, 3.30403793, -1, 7]
- name: a column headed Min (ns)
  as: analyze
  text: |
    time_s,Min (ns)
    0,3
    1,-1
    2,7
    3,2
  by: [f5b37f8]
  series:
    - [Min (ns), 4, 1, 2.75, 3.30403793, -1, 7]
- name: a column headed path_delay_ns
  as: analyze
  text: |
    time_s,path_delay_ns
    0,3
    1,-1
    2,7
    3,2
  by: [f5b37f8]
  series:
    - [path_delay_ns, 4, 1, 2.75, 3.30403793, -1, 7]
- name: a column headed freq_ppb
  as: analyze
  text: |
    time_s,freq_ppb
    0,3
    1,-1
    2,7
    3,2
  by: [f5b37f8]
  series:
    - [phase from freq_ppb, 5, 1, 5, 4.74341649, 0, 11]
  figures:
    - [freq_ppb, 4, 0.00275]
- name: a column headed DUT (ms)
  as: analyze
  text: |
    time_s,DUT (ms)
    0,3
    1,-1
    2,7
    3,2
  by: [f5b37f8]
  series:
    - [DUT (ms), 4, 1, 2750000, 3304037.93, -1000000, 7000000]
- name: hertz
  as: analyze
  keys: { nominalFrequencyHz: 10000000 }
  text: |
    time_s,Frequency (Hz)
    0,10000000.1
    1,10000000.2
    2,9999999.9
  by: [f5b37f8]
  series:
    - [phase from Frequency (Hz), 4, 1, 14.9999999, 12.9099444, 0, 29.9999999]
  figures:
    - [Frequency (Hz), 3, 0.00666666664]
- name: hertz beside an offset
  as: analyze
  keys: { nominalFrequencyHz: 10000000 }
  text: |
    time_s,offset_ns,Frequency (Hz)
    0,1,10000000.1
    1,2,10000000.2
    2,4,9999999.9
  by: [f5b37f8]
  series:
    - [offset_ns, 3, 1, 2.33333333, 1.52752523, 1, 4]
    - [phase from Frequency (Hz), 4, 1, 14.9999999, 12.9099444, 0, 29.9999999]
  figures:
    - [Frequency (Hz), 3, 0.00666666664]
- name: settings and states beside a TE
  as: analyze
  text: |
    time_s,TE (ns),TE limit (ns),CRC errors,RTT (us)
    0,1,100,0,80
    1,2,100,1,81
    2,4,100,1,79
  by: [f5b37f8]
  series:
    - [TE (ns), 3, 1, 2.33333333, 1.52752523, 1, 4]
- name: two units by key
  as: analyze
  keys: { unit: ns }
  text: |
    time_s,offset_ns_ms
    0,3
    1,-1
    2,7
    3,2
  by: [f5b37f8]
  series:
    - [offset_ns_ms, 4, 1, 2.75, 3.30403793, -1, 7]
- name: a row number before even seconds
  as: analyze
  keys: { column: 3, unit: ns }
  text: |
    1,60,3
    2,120,4
    3,180,8
  by: [f5b37f8]
  series:
    - [phase, 3, 60, 5, 2.64575131, 3, 8]
- name: a phase record that starts at zero
  as: analyze
  file: a.phd
  text: |
    File: a.phd
    Type: Phase
    Tau: 1.000e+00
    # Header End
    0.000000000000000e+00
    1.0e-09
    2.1e-09
    2.9e-09
  by: [f5b37f8]
  series:
    - [phase, 4, 1, 1.5, 1.26754356, 0, 2.9]
- name: a phase record that counts through zero
  as: analyze
  file: b.phd
  text: |
    2e-9
    1e-9
    0
    -1e-9
    0
    1e-9
  by: [f5b37f8]
  series:
    - [phase, 6, 1, 0.5, 1.04880885, -1, 2]
- name: zeros in a bare column
  as: analyze
  text: |
    5e-7
    5.1e-7
    0
    5e-7
  by: [f5b37f8]
  series:
    - [phase, 4, 1, 377.5, 251.710813, 0, 510]
- name: intervals headed A->B
  as: analyze
  text: |
    t,A->B (s)
    0,0.999999997
    1,0.999999998
    2,0.999999996
  by: [f5b37f8]
  series:
    - [A->B (s), 3, 1, -3, 1, -4, -2]
- name: intervals by a title
  as: analyze
  text: |
    # time interval
    0.999999997
    0.999999998
    0.000000002
  by: [f5b37f8]
  series:
    - [time interval, 3, 1, -1, 2.64575131, -3, 2]
- name: intervals that jump
  as: analyze
  text: |
    0.999999997
    0.000000002
    0.999999998
  by: [f5b37f8]
  series:
    - [phase, 3, 1, -1, 2.64575131, -3, 2]
- name: the newest first, by channel
  as: analyze
  text: |
    time_s,sensor,TE (ns)
    2,A,1
    2,B,50
    1,A,2
    1,B,60
    0,A,4
    0,B,70
  by: [f5b37f8]
  series:
    - [A TE (ns), 3, 1, 2.33333333, 1.52752523, 1, 4]
    - [B TE (ns), 3, 1, 60, 10, 50, 70]
- name: one channel of two
  as: analyze
  keys: { channel: B }
  text: |
    time_s,sensor,TE (ns)
    0,A,1
    0,B,50
    1,A,2
    1,B,60
  by: [f5b37f8]
  series:
    - [B TE (ns), 2, 1, 55, 7.07106781, 50, 60]
- name: gzip
  as: analyze
  base64: H4sIAAAAAAAAAyvJzE2NL9YJcVXQyCvW5DLQMeYy1NE15DLSMecy1jHiAgCLKassIAAAAA==
  by: [f5b37f8]
  series:
    - [TE (ns), 4, 1, 2.75, 3.30403793, -1, 7]
- name: ptp4l on a terminal
  as: analyze
  text: |
    ptp4l[100.000]: master offset 10 s2 freq +1500 path delay 500
    ptp4l[101.000]: master offset -20 s2 freq +1510 path delay 500
    ptp4l[102.000]: master offset 60 s2 freq +1490 path delay 500
  by: [f5b37f8]
  series:
    - [ptp4l own offset, 3, 1, 16.6666667, 40.4145188, -20, 60]
    - [ptp4l path delay, 3, 1, 500, 0, 500, 500]
  figures:
    - [ptp4l frequency adjustment, 3, 1.5]
- name: ptp4l on a terminal
  as: frequency-trace
  text: |
    ptp4l[100.000]: master offset 10 s2 freq +1500 path delay 500
    ptp4l[101.000]: master offset -20 s2 freq +1510 path delay 500
    ptp4l[102.000]: master offset 60 s2 freq +1490 path delay 500
  by: [f5b37f8]
  timesS: [0, 1, 2]
  values: [1.5, 1.51, 1.49]
- name: ptp4l in syslog
  as: analyze
  text: |
    Jan 10 08:00:00 host ptp4l: [100.000] master offset 10 s2 freq +1500 path delay 500
    Jan 10 08:00:01 host ptp4l: [101.000] master offset -20 s2 freq +1510 path delay 500
    Jan 10 08:00:02 host ptp4l: [102.000] master offset 60 s2 freq +1490 path delay 500
  by: [f5b37f8]
  series:
    - [ptp4l own offset, 3, 1, 16.6666667, 40.4145188, -20, 60]
    - [ptp4l path delay, 3, 1, 500, 0, 500, 500]
  figures:
    - [ptp4l frequency adjustment, 3, 1.5]
- name: ptp4l in syslog
  as: frequency-trace
  text: |
    Jan 10 08:00:00 host ptp4l: [100.000] master offset 10 s2 freq +1500 path delay 500
    Jan 10 08:00:01 host ptp4l: [101.000] master offset -20 s2 freq +1510 path delay 500
    Jan 10 08:00:02 host ptp4l: [102.000] master offset 60 s2 freq +1490 path delay 500
  by: [f5b37f8]
  timesS: [0, 1, 2]
  values: [1.5, 1.51, 1.49]
- name: ptp4l from journalctl -o json
  as: analyze
  text: |
    {"__REALTIME_TIMESTAMP":"1736496000000000","SYSLOG_IDENTIFIER":"ptp4l","_PID":"8","MESSAGE":"[100.000] master offset 10 s2 freq +1500 path delay 500"}
    {"__REALTIME_TIMESTAMP":"1736496001000000","SYSLOG_IDENTIFIER":"ptp4l","_PID":"8","MESSAGE":"[101.000] master offset -20 s2 freq +1510 path delay 500"}
    {"__REALTIME_TIMESTAMP":"1736496002000000","SYSLOG_IDENTIFIER":"ptp4l","_PID":"8","MESSAGE":"[102.000] master offset 60 s2 freq +1490 path delay 500"}
  by: [f5b37f8]
  series:
    - [ptp4l own offset, 3, 1, 16.6666667, 40.4145188, -20, 60]
    - [ptp4l path delay, 3, 1, 500, 0, 500, 500]
  figures:
    - [ptp4l frequency adjustment, 3, 1.5]
- name: ptp4l from journalctl -o json
  as: frequency-trace
  text: |
    {"__REALTIME_TIMESTAMP":"1736496000000000","SYSLOG_IDENTIFIER":"ptp4l","_PID":"8","MESSAGE":"[100.000] master offset 10 s2 freq +1500 path delay 500"}
    {"__REALTIME_TIMESTAMP":"1736496001000000","SYSLOG_IDENTIFIER":"ptp4l","_PID":"8","MESSAGE":"[101.000] master offset -20 s2 freq +1510 path delay 500"}
    {"__REALTIME_TIMESTAMP":"1736496002000000","SYSLOG_IDENTIFIER":"ptp4l","_PID":"8","MESSAGE":"[102.000] master offset 60 s2 freq +1490 path delay 500"}
  by: [f5b37f8]
  timesS: [0, 1, 2]
  values: [1.5, 1.51, 1.49]
- name: ptp4l in Docker's log
  as: analyze
  text: |
    {"log":"ptp4l[100.000]: master offset 10 s2 freq +1500 path delay 500\n","stream":"stdout","time":"2025-01-10T08:00:00.000000000Z"}
    {"log":"ptp4l[101.000]: master offset -20 s2 freq +1510 path delay 500\n","stream":"stdout","time":"2025-01-10T08:00:01.000000000Z"}
    {"log":"ptp4l[102.000]: master offset 60 s2 freq +1490 path delay 500\n","stream":"stdout","time":"2025-01-10T08:00:02.000000000Z"}
  by: [f5b37f8]
  series:
    - [ptp4l own offset, 3, 1, 16.6666667, 40.4145188, -20, 60]
    - [ptp4l path delay, 3, 1, 500, 0, 500, 500]
  figures:
    - [ptp4l frequency adjustment, 3, 1.5]
- name: ptp4l in Docker's log
  as: frequency-trace
  text: |
    {"log":"ptp4l[100.000]: master offset 10 s2 freq +1500 path delay 500\n","stream":"stdout","time":"2025-01-10T08:00:00.000000000Z"}
    {"log":"ptp4l[101.000]: master offset -20 s2 freq +1510 path delay 500\n","stream":"stdout","time":"2025-01-10T08:00:01.000000000Z"}
    {"log":"ptp4l[102.000]: master offset 60 s2 freq +1490 path delay 500\n","stream":"stdout","time":"2025-01-10T08:00:02.000000000Z"}
  by: [f5b37f8]
  timesS: [0, 1, 2]
  values: [1.5, 1.51, 1.49]
- name: ptp4l's summaries
  as: analyze
  text: |
    ptp4l[100.000]: rms 5 max 10 freq +1500 +/- 8 delay 500 +/- 0
    ptp4l[101.000]: rms 5 max 20 freq +1510 +/- 8 delay 500 +/- 0
    ptp4l[102.000]: rms 5 max 60 freq +1490 +/- 8 delay 500 +/- 0
  by: [f5b37f8]
  series:
    - [ptp4l largest own offset, 3, 1, 30, 26.4575131, 10, 60]
    - [ptp4l path delay, 3, 1, 500, 0, 500, 500]
  figures:
    - [ptp4l frequency adjustment, 3, 1.5]
- name: ptp4l's summaries
  as: frequency-trace
  text: |
    ptp4l[100.000]: rms 5 max 10 freq +1500 +/- 8 delay 500 +/- 0
    ptp4l[101.000]: rms 5 max 20 freq +1510 +/- 8 delay 500 +/- 0
    ptp4l[102.000]: rms 5 max 60 freq +1490 +/- 8 delay 500 +/- 0
  by: [f5b37f8]
  timesS: [0, 1, 2]
  values: [1.5, 1.51, 1.49]
- name: phc2sys
  as: analyze
  text: |
    phc2sys[100.000]: CLOCK_REALTIME phc offset 10 s2 freq +1500 delay 900
    phc2sys[101.000]: CLOCK_REALTIME phc offset -20 s2 freq +1510 delay 900
    phc2sys[102.000]: CLOCK_REALTIME phc offset 60 s2 freq +1490 delay 900
  by: [f5b37f8]
  series:
    - [phc2sys CLOCK_REALTIME own offset, 3, 1, 16.6666667, 40.4145188, -20, 60]
    - [phc2sys CLOCK_REALTIME path delay, 3, 1, 900, 0, 900, 900]
  figures:
    - [phc2sys CLOCK_REALTIME frequency adjustment, 3, 1.5]
- name: phc2sys
  as: frequency-trace
  text: |
    phc2sys[100.000]: CLOCK_REALTIME phc offset 10 s2 freq +1500 delay 900
    phc2sys[101.000]: CLOCK_REALTIME phc offset -20 s2 freq +1510 delay 900
    phc2sys[102.000]: CLOCK_REALTIME phc offset 60 s2 freq +1490 delay 900
  by: [f5b37f8]
  timesS: [0, 1, 2]
  values: [1.5, 1.51, 1.49]
- name: ts2phc
  as: analyze
  text: |
    ts2phc[100.000]: /dev/ptp0 offset 10 s2 freq +1500
    ts2phc[101.000]: /dev/ptp0 offset -20 s2 freq +1510
    ts2phc[102.000]: /dev/ptp0 offset 60 s2 freq +1490
  by: [f5b37f8]
  series:
    - [ts2phc /dev/ptp0 own offset, 3, 1, 16.6666667, 40.4145188, -20, 60]
  figures:
    - [ts2phc /dev/ptp0 frequency adjustment, 3, 1.5]
- name: ts2phc
  as: frequency-trace
  text: |
    ts2phc[100.000]: /dev/ptp0 offset 10 s2 freq +1500
    ts2phc[101.000]: /dev/ptp0 offset -20 s2 freq +1510
    ts2phc[102.000]: /dev/ptp0 offset 60 s2 freq +1490
  by: [f5b37f8]
  timesS: [0, 1, 2]
  values: [1.5, 1.51, 1.49]
- name: a word of ptp4l by its number
  as: analyze
  keys: { column: 4 }
  text: |
    ptp4l[100.000]: master offset 1 s2 freq +7 path delay 500
    ptp4l[101.000]: master offset 2 s2 freq +7 path delay 500
    ptp4l[102.000]: master offset 4 s2 freq +7 path delay 500
  by: [f5b37f8]
  series:
    - [ptp4l own offset, 3, 1, 2.33333333, 1.52752523, 1, 4]
- name: chrony's tracking
  as: analyze
  text: |
    2025-01-10 08:00:00 192.0.2.1 2 1.500 0.075 1.000e-08 N 1 2.940e-06 0.000e+00
    2025-01-10 08:00:01 192.0.2.1 2 1.510 0.075 -2.000e-08 N 1 2.940e-06 0.000e+00
    2025-01-10 08:00:02 192.0.2.1 2 1.490 0.075 6.000e-08 N 1 2.940e-06 0.000e+00
  by: [f5b37f8]
  series:
    - [own offset, 3, 1, 16.6666667, 40.4145188, -20, 60]
  figures:
    - [frequency adjustment, 3, 1.5]
- name: chrony's tracking
  as: frequency-trace
  text: |
    2025-01-10 08:00:00 192.0.2.1 2 1.500 0.075 1.000e-08 N 1 2.940e-06 0.000e+00
    2025-01-10 08:00:01 192.0.2.1 2 1.510 0.075 -2.000e-08 N 1 2.940e-06 0.000e+00
    2025-01-10 08:00:02 192.0.2.1 2 1.490 0.075 6.000e-08 N 1 2.940e-06 0.000e+00
  by: [f5b37f8]
  timesS: [0, 1, 2]
  values: [1.5, 1.51, 1.49]
- name: chrony's measurements
  as: analyze
  text: |
    2025-01-10 08:00:00 192.0.2.1 N 2 111 111 1111 0 0 1.0 1.000e-08 2.296e-04 1.5e-06
    2025-01-10 08:00:01 192.0.2.1 N 2 111 111 1111 0 0 1.0 -2.000e-08 2.296e-04 1.5e-06
    2025-01-10 08:00:02 192.0.2.1 N 2 111 111 1111 0 0 1.0 6.000e-08 2.296e-04 1.5e-06
  by: [f5b37f8]
  series:
    - [192.0.2.1 own offset, 3, 1, 16.6666667, 40.4145188, -20, 60]
    - [192.0.2.1 path delay, 3, 1, 229600, 0, 229600, 229600]
- name: chrony's statistics
  as: analyze
  text: |
    2025-01-10 08:00:00 192.0.2.1 6.261e-03 1.000e-08 2.220e-03 1.874e-06 1.080e-06 7.8e-02 16 0 8 0.00
    2025-01-10 08:00:01 192.0.2.1 6.261e-03 -2.000e-08 2.220e-03 1.874e-06 1.080e-06 7.8e-02 16 0 8 0.00
    2025-01-10 08:00:02 192.0.2.1 6.261e-03 6.000e-08 2.220e-03 1.874e-06 1.080e-06 7.8e-02 16 0 8 0.00
  by: [f5b37f8]
  series:
    - [192.0.2.1 own offset, 3, 1, 16.6666667, 40.4145188, -20, 60]
- name: chrony's refclocks
  as: analyze
  text: |
    2025-01-10 08:00:00.000000 PPS1 0 N 1 2.000e-08 1.000e-08 1.000e-06
    2025-01-10 08:00:01.000000 PPS1 1 N 1 -4.000e-08 -2.000e-08 1.000e-06
    2025-01-10 08:00:02.000000 PPS1 2 N 1 1.200e-07 6.000e-08 1.000e-06
  by: [f5b37f8]
  series:
    - [PPS1 own offset, 3, 1, 16.6666667, 40.4145188, -20, 60]
- name: ntpd's loopstats
  as: analyze
  text: |
    60000 0.000 0.000000010 1.500 0.000003 0.002 3
    60000 1.000 -0.000000020 1.510 0.000003 0.002 3
    60000 2.000 0.000000060 1.490 0.000003 0.002 3
  by: [f5b37f8]
  series:
    - [own offset, 3, 1, 16.6666667, 40.4145188, -20, 60]
  figures:
    - [frequency adjustment, 3, 1.5]
- name: ntpd's loopstats
  as: frequency-trace
  text: |
    60000 0.000 0.000000010 1.500 0.000003 0.002 3
    60000 1.000 -0.000000020 1.510 0.000003 0.002 3
    60000 2.000 0.000000060 1.490 0.000003 0.002 3
  by: [f5b37f8]
  timesS: [0, 1, 2]
  values: [1.5, 1.51, 1.49]
- name: ntpd's peerstats
  as: analyze
  text: |
    60000 0.000 192.0.2.1 9614 0.000000010 0.000210000 0.000926 0.000060
    60000 1.000 192.0.2.1 9614 -0.000000020 0.000210000 0.000926 0.000060
    60000 2.000 192.0.2.1 9614 0.000000060 0.000210000 0.000926 0.000060
  by: [f5b37f8]
  series:
    - [192.0.2.1 own offset, 3, 1, 16.6666667, 40.4145188, -20, 60]
    - [192.0.2.1 path delay, 3, 1, 210000, 0, 210000, 210000]
- name: ptpd's statistics
  as: analyze
  text: |
    # Timestamp, State, Clock ID, One Way Delay, Offset From Master, Slave to Master, Master to Slave, Observed Drift, Last packet Received
    2025-01-10 08:00:00.299886, slv, 3ce4b0fffec7abc2(unknown)/1, 0.000031000, 0.000000010, 0.0, 0.0, 1500.0, S
    2025-01-10 08:00:01.299886, slv, 3ce4b0fffec7abc2(unknown)/1, 0.000031000, -0.000000020, 0.0, 0.0, 1510.0, S
    2025-01-10 08:00:02.299886, slv, 3ce4b0fffec7abc2(unknown)/1, 0.000031000, 0.000000060, 0.0, 0.0, 1490.0, S
  by: [f5b37f8]
  series:
    - [own offset, 3, 1, 16.6666667, 40.4145188, -20, 60]
    - [path delay, 3, 1, 31000, 0, 31000, 31000]
  figures:
    - [frequency adjustment, 3, 1.5]
- name: ptpd's statistics
  as: frequency-trace
  text: |
    # Timestamp, State, Clock ID, One Way Delay, Offset From Master, Slave to Master, Master to Slave, Observed Drift, Last packet Received
    2025-01-10 08:00:00.299886, slv, 3ce4b0fffec7abc2(unknown)/1, 0.000031000, 0.000000010, 0.0, 0.0, 1500.0, S
    2025-01-10 08:00:01.299886, slv, 3ce4b0fffec7abc2(unknown)/1, 0.000031000, -0.000000020, 0.0, 0.0, 1510.0, S
    2025-01-10 08:00:02.299886, slv, 3ce4b0fffec7abc2(unknown)/1, 0.000031000, 0.000000060, 0.0, 0.0, 1490.0, S
  by: [f5b37f8]
  timesS: [0, 1, 2]
  values: [1.5, 1.51, 1.49]
- name: a word of a log line, by its number
  as: analyze
  keys: { column: 6, unit: ns }
  text: |
    2025-01-10 08:00:00 INFO servo offset 10 ns
    2025-01-10 08:00:01 INFO servo offset -20 ns
    2025-01-10 08:00:02 INFO servo offset 60 ns
  by: [f5b37f8]
  series:
    - [phase, 3, 1, 16.6666667, 40.4145188, -20, 60]
- name: a word of a log line with commas
  as: analyze
  keys: { column: 5, unit: ns }
  text: |
    08:00:00 clock0: locked, offset 10 drift 4
    08:00:01 clock0: locked, offset -20 drift 4
    08:00:02 clock0: locked, offset 60 drift 4
  by: [f5b37f8]
  series:
    - [phase, 3, 1, 16.6666667, 40.4145188, -20, 60]
- name: a named source among spaces
  as: analyze
  keys: { unit: ns }
  text: |
    2025-01-10 08:00:00 PPS 10
    2025-01-10 08:00:01 PPS -20
    2025-01-10 08:00:02 PPS 60
  by: [f5b37f8]
  series:
    - [phase, 3, 1, 16.6666667, 40.4145188, -20, 60]
- name: a unit and a state among spaces
  as: analyze
  text: |
    08:00:00 10 ns locked
    08:00:01 -20 ns locked
    08:00:02 60 ns locked
  by: [f5b37f8]
  series:
    - [phase, 3, 1, 16.6666667, 40.4145188, -20, 60]
- name: a label before each reading
  as: analyze
  text: |
    08:00:00 offset 10 ns
    08:00:01 offset -20 ns
    08:00:02 offset 60 ns
  by: [f5b37f8]
  series:
    - [phase, 3, 1, 16.6666667, 40.4145188, -20, 60]
- name: a counter that names its channel
  as: analyze
  text: |
    0.000000010 TI(A->B)
    0.000000020 TI(A->B)
    0.000000060 TI(A->B)
  by: [f5b37f8]
  series:
    - [phase, 3, 1, 30, 26.4575131, 10, 60]
- name: a word of a log line, by its number
  as: temperature-trace
  keys: { column: 6 }
  text: |
    2025-01-10 08:00:00 oven temperature is 20 C
    2025-01-10 08:00:01 oven temperature is 21 C
    2025-01-10 08:00:02 oven temperature is 23 C
  by: [f5b37f8]
  timesS: [0, 1, 2]
  values: [20, 21, 23]
- name: a label before each reading
  as: temperature-trace
  text: |
    08:00:00 Temperature: 20 C
    08:00:01 Temperature: 21 C
    08:00:02 Temperature: 23 C
  by: [f5b37f8]
  timesS: [0, 1, 2]
  values: [20, 21, 23]
- name: bare3
  as: temperature-trace
  keys: { column: 3 }
  text: |
    1,20,50
    2,30,51
    3,40,52
  by: [21994d4]
  timesS: [0, 1, 2]
  values: [50, 51, 52]
- name: bare3b
  as: temperature-trace
  keys: { column: 3 }
  text: |
    0,20,50
    1,21,51
    2,22,52
  by: [21994d4]
  timesS: [0, 1, 2]
  values: [50, 51, 52]
- name: probe-k
  as: temperature-trace
  text: |
    time,Probe K
    0,293
    10,294.5
    20,296
  by: [21994d4]
  timesS: [0, 10, 20]
  values: [19.85, 21.35, 22.85]
- name: tags between the time and the reading
  as: temperature-trace
  text: |
    2025-01-10 08:00:00,lab,Oven 3,25.3
    2025-01-10 08:01:00,lab,Oven 3,25.4
    2025-01-10 08:02:00,lab,Oven 3,25.6
  by: [f5b37f8]
  timesS: [0, 60, 120]
  values: [25.3, 25.4, 25.6]
- name: a name and a reading
  as: analyze
  keys: { unit: ns }
  text: |
    master_offset 10
    master_offset -20
    master_offset 60
  by: [f5b37f8]
  series:
    - [phase, 3, 1, 16.6666667, 40.4145188, -20, 60]
- name: a word of a log line, among events
  as: analyze
  keys: { column: 5, unit: ns }
  text: |
    08:00:00 WARN servo offset 10 ns
    08:00:00 INFO link is up
    08:00:01 INFO servo offset -20 ns
    08:00:02 INFO servo offset 60 ns
  by: [f5b37f8]
  series:
    - [phase, 3, 1, 16.6666667, 40.4145188, -20, 60]
- name: a word of a log line, with an interval
  as: analyze
  keys: { column: 4, unit: ns, intervalNs: 1000000000 }
  text: |
    [0.500] app: offset 10
    [1.500] app: offset -20
    [2.500] app: offset 60
  by: [f5b37f8]
  series:
    - [phase, 3, 1, 16.6666667, 40.4145188, -20, 60]
- name: words after the reading
  as: analyze
  text: |
    08:00:00 10 ns eth0 locked
    08:00:01 -20 ns eth0 locked
    08:00:02 60 ns eth0 locked
  by: [f5b37f8]
  series:
    - [phase, 3, 1, 16.6666667, 40.4145188, -20, 60]
- name: a phase record that ends at zero
  as: analyze
  file: c.phd
  text: |
    Type: Phase
    Tau: 1
    0.0
    1.03e-7
    1.23e-7
    -0.96e-7
    0.0
  by: [f5b37f8]
  series:
    - [phase, 5, 1, 26, 88.8453713, -96, 123]
- name: a heading with spaces inside its units
  as: temperature-trace
  text: |
    t (s) T (F)
    0 s 70 F
    10 s 71 F
  by: [f5b37f8]
  timesS: [0, 10]
  values: [21.1111111, 21.6666667]
